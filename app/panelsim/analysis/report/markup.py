"""HTML in which a plain string can only ever be text."""

import base64
import html
from collections.abc import Iterable


class Markup(str):
    """Already HTML."""


Content = str | Iterable["Content"]


def markup(content: Content) -> Markup:
    if isinstance(content, Markup):
        return content
    return Markup(html.escape(content) if isinstance(content, str) else "".join(map(markup, content)))


def tag(name: str, *content: Content, **attributes: str) -> Markup:
    """`name` may end in a class, as in `div.row`."""
    name, _, style = name.partition(".")
    attributes = {"class": style, **attributes} if style else attributes
    opening = name + "".join(f' {key}="{html.escape(value)}"' for key, value in attributes.items())
    return Markup(f"<{opening}>" if name == "img" else f"<{opening}>{markup(content)}</{name}>")


def image(data: bytes, kind: str, description: str) -> Markup:
    return tag("img", src=f"data:image/{kind};base64,{base64.b64encode(data).decode()}", alt=description)


def figure(picture: Content, *caption: Content) -> Markup:
    return tag("figure", picture, tag("figcaption", caption))
