// Carries a learner's progress to another address in a small file, as a browser keeps it for one.
// It needs no server, so the notice of a lost session can offer it too.
/** @import { Pages } from "./types" */

const FORMAT = "udea-progress-1";
const LARGEST_BYTES = 1e6;

/** @param {string} name */
const part = (name) => /** @type {HTMLElement} */ (document.querySelector(`.udea-${name}`));
/** @type {(value: unknown) => value is object} */
const isRecord = (value) => value?.constructor === Object;
/** @param {unknown} value */
const hasRecords = (value) => isRecord(value) && Object.values(value).every(isRecord);

/** @param {MouseEvent} [click] */
function save(click) {
  if (click && click.detail > 1) return; // A double click would save two files.
  const text = JSON.stringify({ format: FORMAT, pages: udeaProgress.pages() });
  const href = `data:application/json;charset=utf-8,${encodeURIComponent(text)}`;
  Object.assign(document.createElement("a"), { href, download: "udea-progress.json" }).click();
}

/** @type {(file: File) => Promise<Pages | false>} */
async function pagesIn(file) {
  try {
    const { format, pages } = file.size <= LARGEST_BYTES && JSON.parse(await file.text());
    const isWhole = format === FORMAT && isRecord(pages) && Object.values(pages).every(hasRecords);
    return isWhole && /** @type {Pages} */ (pages);
  } catch {
    return false;
  }
}

/** @param {File} file */
async function load(file) {
  const pages = await pagesIn(file);
  if (!pages) return `“${file.name}” is damaged, or was not made by “Save my progress”. Nothing has changed.`;
  if (!udeaProgress.add(pages)) return "This browser refuses to store your progress. Allow this site to store data, and try again.";
  return "Your progress is loaded. Where you had begun a step here too, the one that came further is kept.";
}

const picker = /** @type {HTMLInputElement} */ (part("picker"));
udeaProgress.save = save;
part("save").onclick = save;
part("load").onclick = () => picker.click();
picker.onchange = async () => {
  if (picker.files?.length) part("loaded").textContent = await load(picker.files[0]);
  picker.value = ""; // The same file can then be chosen again.
};
