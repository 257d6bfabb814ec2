import re
from functools import cache
from pathlib import Path

from django import template
from django.contrib.staticfiles import finders

register = template.Library()


@register.simple_tag
@cache
def plotly_style_ids() -> list[str]:
    """Plotly adds an inline style for maps, which the content security policy refuses, unless an
    element with that style's id exists. The id changes from release to release.
    """
    script = Path(str(finders.find("plotly/plotly.min.js"))).read_text(encoding="utf-8")
    return re.findall(r'getElementById\("([0-9a-f]{64})"\)', script)
