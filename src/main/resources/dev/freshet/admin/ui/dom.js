// @ts-check
// Everything on the dashboard is built here, from elements and text. No string ever becomes markup.

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * Makes an element. An attribute whose value is a function is a handler, such as `onclick`.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Record<string, string | boolean | ((event: Event) => unknown)>} attributes or just the class
 * @param {...Child} children
 */
export function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(typeof attributes === 'string' ? { class: attributes } : attributes)) {
    if (typeof value === 'function') Object.assign(element, { [name]: value });
    else if (value) element.setAttribute(name, value === true ? '' : value);
  }
  element.append(...present(children));
  return element;
}

/** @param {Child[]} children */
const present = (children) => /** @type {(Node | string)[]} */ (children.filter(Boolean));

/**
 * Gives an element these children by changing the ones it has, so that a refresh keeps the focus and the selection.
 * @param {Element} parent
 * @param {...Child} children
 */
export function show(parent, ...children) {
  const old = [...parent.childNodes];
  const wanted = present(children).map((child) => (typeof child === 'string' ? new Text(child) : child));
  wanted.forEach((node, i) => (old[i] ? morph(old[i], node) : parent.append(node)));
  old.slice(wanted.length).forEach((node) => node.remove());
}

/** @param {ChildNode} old @param {Node} fresh */
function morph(old, fresh) {
  if (old.nodeName !== fresh.nodeName) {
    old.replaceWith(fresh);
  } else if (old instanceof HTMLElement && fresh instanceof HTMLElement) {
    for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
      const value = fresh.getAttribute(name);
      if (name === 'open' || value === old.getAttribute(name)) continue;
      if (value === null) old.removeAttribute(name);
      else old.setAttribute(name, value);
    }
    old.onclick = fresh.onclick;
    show(old, ...fresh.childNodes);
  } else if (old.nodeValue !== fresh.nodeValue) {
    old.nodeValue = fresh.nodeValue;
  }
}
