// Builds elements, and patches the page to match them. Text is never parsed as markup.

const SVG_TAGS = new Set(["svg", "circle", "path", "text", "g", "line"]);

/** `h("button.primary", { onclick }, "Save")`. False and null children and attributes are left out. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const node = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  const properties = rest[0]?.constructor === Object ? rest.shift() : {};
  node.live = {}; // set as properties, since the content security policy bars these attributes
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("on") || name === "value") node[name] = node.live[name] = value;
    else if (name === "style") node.style.cssText = value;
    else if (name.startsWith("aria-") && typeof value === "boolean") node.setAttribute(name, value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.classList.add(...classes.filter(Boolean));
  node.append(...rest.flat(Infinity).filter((child) => child !== false && child !== "" && child != null));
  return node;
}

/** Keeps the elements that are there, so that a tap, the focus or a scroll survives a redraw. */
export function patch(parent, wanted) {
  wanted.forEach((next, index) => {
    const old = parent.childNodes[index];
    if (!old) parent.append(next);
    else if (old.nodeName !== next.nodeName) old.replaceWith(next);
    else if (old.nodeType === Node.TEXT_NODE) old.data === next.data || (old.data = next.data);
    else patchElement(old, next);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}

function patchElement(old, next) {
  for (const name of new Set([...old.getAttributeNames(), ...next.getAttributeNames()])) {
    const value = next.getAttribute(name);
    if (name === "open" || value === old.getAttribute(name)) continue;
    if (name === "style") old.style.cssText = next.style.cssText;
    else if (value === null) old.removeAttribute(name);
    else old.setAttribute(name, value);
  }
  for (const name of Object.keys({ ...old.live, ...next.live })) {
    if (name !== "value" || old !== document.activeElement) old[name] = next.live[name] ?? null;
  }
  old.live = next.live;
  patch(old, [...next.childNodes]);
}
