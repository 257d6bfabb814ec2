from io import BytesIO

from pypdf import PdfReader


def pages_of(pdf):
    """Each page's text on one line, from bytes or a response."""
    reader = PdfReader(BytesIO(getattr(pdf, "content", pdf)))
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def text_of(pdf):
    return " ".join(pages_of(pdf))
