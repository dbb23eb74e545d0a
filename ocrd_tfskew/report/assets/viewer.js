"use strict";
// The view of one page: loading, zooming, choosing a line, and the keys.

const view = { index: -1, page: null, image: null, lines: [], layers: {}, chosen: -1, box: [0, 0, 1, 1] };
const stage = byId("page");
const switches = [...document.querySelectorAll("#switches input")];

function route() {
  const index = Number(location.hash.slice(1)) - 1;
  const page = REPORT.pages[index];
  byId("sheet").hidden = Boolean(page);
  byId("viewer").hidden = !page;
  if (page) openPage(page, index);
  else byId("cards").children[view.index]?.focus();
}

function openPage(page, index) {
  Object.assign(view, { index, page, image: html("img", { src: page.image ?? pageFile(page, ".jpg") }), lines: [], layers: {} });
  byId("name").textContent = page.source;
  byId("previous").disabled = index === 0;
  byId("next").disabled = index === REPORT.pages.length - 1;
  byId("doubts").replaceChildren(...doubtItems(page));
  const sure = (value) => (value === null ? "" : ` (confidence ${value.toFixed(2)})`);
  const facts = {
    Orientation: degrees(page.orientation) + sure(page.orientation_confidence),
    Found: `${counted(page.lines, "line")} in ${counted(page.regions, "region")}`,
    Script: ([page.script, page.secondary_script].filter(Boolean).join(" and ") || "not set") + sure(page.script_confidence),
    Production: page.production ?? "not set",
  };
  byId("facts").replaceChildren(...Object.entries(facts).flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]));
  byId("why").hidden = true;
  stage.replaceChildren(svg("image", { href: view.image.src, width: page.width, height: page.height, preserveAspectRatio: "none" }));
  fit();
  choose(-1);
  const loader = html("script", { src: pageFile(page, ".js") });
  loader.onload = () => loader.remove();
  document.body.append(loader);
}

// Called by each page's script.
function pageLoaded(name, { zones, why, uncovered = [] }) {
  if (name !== view.page.page_id) return;
  view.layers = pageLayers(view.page, zones, uncovered);
  view.lines = zones.flatMap((zone) => zone.lines.map((line) => ({ line, zone })));
  stage.replaceChildren(stage.firstChild, ...Object.values(view.layers));
  applySwitches();
  if (!why) return;
  byId("why").hidden = false;
  drawEnergy(byId("energy"), why, view.page.orientation ?? 0);
  byId("picture").src = why.picture;
  byId("picture-caption").textContent =
    `The ${why.distribution} distribution at that angle. Left to right is down the page; bottom to top is line ` +
    `spacing from ${why.pitches[0]} to ${why.pitches[1]} pixels. Even text shows as one bright band.`;
}

function applySwitches() {
  for (const box of switches) view.layers[box.dataset.layer]?.classList.toggle("off", !box.checked);
}

async function choose(number) {
  view.layers.targets?.children[view.chosen]?.classList.remove("chosen");
  view.chosen = number;
  const { line, zone } = view.lines[number] ?? {};
  const facts = line && [line.id, zone.type, degrees(zone.orientation), line.script, line.production];
  byId("line-facts").textContent = line ? facts.filter(Boolean).join(" · ") : "Click a line to see it straightened.";
  byId("line-text").textContent = line?.text ?? "";
  byId("strip").hidden = true;
  if (!line?.polygon.length) return;
  view.layers.targets.children[number].classList.add("chosen");
  const { image, page } = view;
  await image.decode();
  if (view.page === page && view.chosen === number) drawStrip(byId("strip"), image, page, line, zone.orientation);
}

function show(box) {
  view.box = box;
  stage.setAttribute("viewBox", box.join(" "));
}

const fit = () => show([0, 0, view.page.width, view.page.height]);
const pan = (dx, dy) => show([view.box[0] + dx, view.box[1] + dy, view.box[2], view.box[3]]);

function zoom(factor, at) {
  const [left, top, width, height] = view.box;
  const { x, y } = at ?? { x: left + width / 2, y: top + height / 2 };
  const size = Math.min(Math.max(width / factor, view.page.width / 60), view.page.width * 2) / width;
  show([x - (x - left) * size, y - (y - top) * size, width * size, height * size]);
}

function turnPage(step) {
  const index = Number(location.hash.slice(1)) - 1 + step;
  if (REPORT.pages[index]) location.hash = index + 1;
}

function viewerKey(event) {
  const [dx, dy] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key] ?? [0, 0];
  if (event.shiftKey && (dx || dy)) pan((dx * view.box[2]) / 8, (dy * view.box[3]) / 8);
  else if (dx) turnPage(dx);
  else if (dy) choose(Math.min(Math.max(view.chosen + dy, 0), view.lines.length - 1));
  else if (event.key === "+" || event.key === "=") zoom(1.4);
  else if (event.key === "-") zoom(1 / 1.4);
  else if (event.key === "0") fit();
  else if (event.key === "Escape") location.hash = "";
  else if (switches[event.key - 1]) switches[event.key - 1].click();
  else return;
  event.preventDefault();
}

const onPage = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(stage.getScreenCTM().inverse());
let grip = null;
stage.addEventListener("pointerdown", (event) => {
  grip = { at: onPage(event), x: event.clientX, y: event.clientY, target: event.target, moved: false };
  stage.setPointerCapture(event.pointerId);
});
stage.addEventListener("pointermove", (event) => {
  if (!grip) return;
  grip.moved ||= Math.hypot(event.clientX - grip.x, event.clientY - grip.y) > 4;
  const now = onPage(event);
  if (grip.moved) pan(grip.at.x - now.x, grip.at.y - now.y);
});
stage.addEventListener("pointerup", () => {
  if (grip && !grip.moved) choose([...(view.layers.targets?.children ?? [])].indexOf(grip.target));
  grip = null;
});
stage.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / 400), onPage(event));
}, { passive: false });
byId("switches").addEventListener("change", applySwitches);
byId("previous").addEventListener("click", () => turnPage(-1));
byId("next").addEventListener("click", () => turnPage(1));
addEventListener("keydown", (event) => {
  if (!event.ctrlKey && !event.metaKey && !event.altKey) (byId("viewer").hidden ? sheetKey : viewerKey)(event);
});
addEventListener("hashchange", route);
route();
