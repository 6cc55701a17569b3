"""Sends the rich forms of values, and matplotlib's figures, as a Jupyter kernel would."""
from __future__ import annotations

import binascii
import io
import os
import sys

import jlit_wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

METHODS = {
    "text/markdown": "_repr_markdown_",
    "text/latex": "_repr_latex_",
    "text/html": "_repr_html_",
    "image/png": "_repr_png_",
    "image/jpeg": "_repr_jpeg_",
    "image/svg+xml": "_repr_svg_",
    "application/pdf": "_repr_pdf_",
}


def publish(data: dict[str, Any], *arguments: object, **options: object) -> None:
    fields = ["display"]
    for kind, form in data.items():
        form = binascii.b2a_base64(form, newline=False).decode() if isinstance(form, bytes) else form
        if isinstance(form, str):
            fields += [kind, form]
    sys.stdout.flush()
    jlit_wire.Wire.current.send(*fields)


def form_of(value: object, method: str) -> Any:
    """Looked up on the type, since a mock or a proxy claims to have every method."""
    try:
        form = getattr(value, method)() if hasattr(type(value), method) else None
    except Exception:
        return None
    return form[0] if isinstance(form, tuple) else form


def is_artist(value: object) -> bool:
    """What plotting calls return says nothing, and holds an address that changes each time."""
    if isinstance(value, (list, tuple)):
        return bool(value) and is_artist(value[-1])
    return type(value).__module__.startswith("matplotlib.") and hasattr(value, "remove")


def show(value: object, text: str) -> None:
    if isinstance(value, getattr(sys.modules.get("matplotlib.figure"), "Figure", ())):
        show_figure(value)
    elif not is_artist(value):
        forms = {kind: form_of(value, method) for kind, method in METHODS.items()}
        forms.update(form_of(value, "_repr_mimebundle_") or {})
        if any(forms.values()):
            publish({**forms, "text/plain": text})
        else:
            print(text)


def display(*values: Any, raw: bool = False, **options: object) -> None:
    """Shows values in the richest form that the result can take."""
    for value in values:
        if raw:
            publish(value)
        else:
            show(value, repr(value))


def show_figure(figure: Any, *arguments: object, **options: object) -> None:
    image = io.BytesIO()
    # Without matplotlib's version in it, the file's name stays the same for longer.
    figure.savefig(image, format="png", bbox_inches="tight", metadata={"Software": None})
    publish({"image/png": image.getvalue(), "text/plain": repr(figure)})
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close(figure)


def show_figures(*arguments: object, unsaved_only: bool = False, **options: object) -> None:
    """Stands in for pyplot.show, which would wait for a window to close."""
    managers = sys.modules["matplotlib._pylab_helpers"].Gcf.get_all_fig_managers()
    for manager in sorted(managers, key=lambda manager: int(manager.num)):
        figure = manager.canvas.figure
        if not unsaved_only or (figure.axes and not getattr(figure, "_jlit_saved", False)):
            show_figure(figure)


def adopt_pyplot(pyplot: Any) -> None:
    save = pyplot.Figure.savefig

    def savefig(figure: Any, *arguments: Any, **options: Any) -> Any:
        # The author is showing this figure in a way of their own.
        figure._jlit_saved = True
        return save(figure, *arguments, **options)

    savefig.__doc__ = save.__doc__
    pyplot.Figure.savefig = savefig
    pyplot.Figure.show = show_figure
    pyplot.show = show_figures
    if not os.environ.get("MPLBACKEND") and not isinstance(dict.__getitem__(pyplot.rcParams, "backend"), str):
        pyplot.switch_backend("agg")
