// Carries a learner's progress to another address in a small file, as a browser keeps it for one.
// It needs no server, so the notice of a lost session can offer it too.
{
  const FORMAT = "udea-progress-1";
  const LARGEST_BYTES = 1e6;
  const [picker, report] = [".udea-picker", ".udea-loaded"].map((part) => document.querySelector(part));
  const isRecord = (value) => value?.constructor === Object;
  const hasRecords = (value) => isRecord(value) && Object.values(value).every(isRecord);

  udeaProgress.save = () => {
    const text = JSON.stringify({ format: FORMAT, pages: udeaProgress.pages() });
    const href = `data:application/json;charset=utf-8,${encodeURIComponent(text)}`;
    Object.assign(document.createElement("a"), { href, download: "udea-progress.json" }).click();
  };

  async function pagesIn(file) {
    try {
      const { format, pages } = file.size <= LARGEST_BYTES && JSON.parse(await file.text());
      return format === FORMAT && isRecord(pages) && Object.values(pages).every(hasRecords) && pages;
    } catch {
      return false;
    }
  }

  async function load(file) {
    const pages = await pagesIn(file);
    if (!pages) return `“${file.name}” is damaged, or was not made by “Save my progress”. Nothing has changed.`;
    if (!udeaProgress.add(pages)) return "This browser refuses to store your progress. Allow this site to store data, and try again.";
    return "Your progress is loaded. What you had already done here is kept.";
  }

  document.querySelector(".udea-save").onclick = udeaProgress.save;
  document.querySelector(".udea-load").onclick = () => picker.click();
  picker.onchange = async () => {
    if (picker.files.length) report.textContent = await load(picker.files[0]);
    picker.value = ""; // The same file can then be chosen again.
  };
}
