"use strict";
// Names and texts enter the page only as text nodes, never as markup.

const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const pageFile = (page, suffix) => `pages/${encodeURIComponent(page.page_id)}${suffix}`;
const degrees = (angle) => (angle === null ? "no angle" : `${angle.toFixed(1)}°`);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const doubtItems = (page) => page.doubts.map((doubt) => html("li", {}, doubt));
