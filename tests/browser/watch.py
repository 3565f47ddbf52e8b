"""Fails a test on any error that its pages show or log, unless the test expects that error."""

from contextlib import contextmanager
from pathlib import Path

# Errors that these front ends log of their own accord, and that stop nothing. JupyterLab and
# Notebook 7 are each denied one format of their icon font once the other has had it.
HARMLESS = {
    "lab": (".woff2",),
    "notebook": (
        "undefined (reading 'schema')",
        "Failed to restore the file browser",
        "'filebrowser:open-path' not registered",
        ".woff2",
    ),
    "voila": (),
}


class Watch:
    """The `errors` of a browser context, but for those that contain an `expected` text."""

    def __init__(self, expected=()):
        self.expected, self.errors = list(expected), []

    def note(self, error):
        if error not in self.errors and not any(known in error for known in self.expected):
            self.errors.append(error)

    @contextmanager
    def over(self, context, has_scripts=True):
        """Watch all pages of a context that has none yet, and fail at the end on any error."""

        def logged(message):
            if message.type == "error":
                self.note(f"{message.text} {message.location['url']}")

        context.on("console", logged)
        context.on("weberror", lambda event: self.note(str(event.error)))
        context.expose_function("reportErrorOnPage", lambda text: self.note(text))
        context.add_init_script(path=Path(__file__).with_suffix(".js"))
        try:
            yield
        except Exception as failure:  # An error on the page is the likely cause.
            for error in self.errors:
                failure.add_note(f"The page had this error: {error}")
            raise
        for page in context.pages if has_scripts else ():
            for error in page.evaluate("globalThis.errorsOnPage?.() ?? []"):
                self.note(error)
        if self.errors:
            raise AssertionError("The page had errors:\n" + "\n".join(self.errors))
