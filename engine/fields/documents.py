"""Fields of the documents."""

from .field import Groups, text

GROUPS: Groups = {
    "Figure": (
        text("caption", "Caption"),
        text("png", "Image", "A PNG file, as base64 text."),
    ),
}
