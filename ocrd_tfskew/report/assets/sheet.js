"use strict";
// The contact sheet.

function card(page, index) {
  const facts = [`no. ${page.number}`, degrees(page.orientation), counted(page.lines, "line"), page.script];
  return html(
    "a",
    { class: page.doubts.length ? "card doubtful" : "card", href: `#${index + 1}`, title: page.source },
    html("img", { loading: "lazy", alt: "", src: pageFile(page, ".thumb.jpg") }),
    html("strong", { dir: "auto" }, page.source.split(/[\\/]/).pop()),
    html("small", {}, facts.filter(Boolean).join(" · ")),
    html("ul", { class: "doubts" }, ...doubtItems(page)),
  );
}

function sheetKey(event) {
  const cards = [...byId("cards").children];
  const across = getComputedStyle(byId("cards")).gridTemplateColumns.split(" ").length;
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -across, ArrowDown: across }[event.key];
  if (!step) return;
  const at = cards.indexOf(document.activeElement);
  cards[at < 0 ? 0 : at + step]?.focus();
  event.preventDefault();
}

document.title = byId("title").textContent = `tfskew report: ${REPORT.title}`;
byId("totals").textContent =
  `${counted(REPORT.pages.length, "page")}, ${REPORT.pages.filter((page) => page.doubts.length).length} doubtful. ` +
  "Doubtful pages come first. Arrow keys move, Enter opens.";
byId("failures").hidden = !REPORT.failures.length;
for (const [name, cause] of REPORT.failures) byId("failures").lastChild.append(html("li", {}, html("bdi", {}, name), `: ${cause}`));
REPORT.pages.forEach((page, index) => byId("cards").append(card(page, index)));
