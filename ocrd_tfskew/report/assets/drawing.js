"use strict";
// The layers over a page, and the chart of energy over angle.

const pointList = (points) => points.map((point) => point.join(",")).join(" ");

// On the zone's middle line if it has lines, as the middle of a zone round a corner lies outside it.
function middleOf({ polygon, lines }) {
  const baseline = lines[lines.length >> 1]?.baseline ?? [];
  const points = baseline.length ? baseline.slice((baseline.length - 1) >> 1).slice(0, 2) : polygon;
  return [0, 1].map((k) => (Math.min(...points.map((p) => p[k])) + Math.max(...points.map((p) => p[k]))) / 2);
}

function arrowHead(baseline, size) {
  const [[fromX, fromY], [x, y]] = baseline.slice(-2);
  const turn = Math.atan2(y - fromY, x - fromX);
  const barb = (side) => [x - size * Math.cos(turn + side), y - size * Math.sin(turn + side)];
  return [barb(-0.5), [x, y], barb(0.5)];
}

// Returns the groups by name. Each polygon in `targets` stands for one line, in reading order.
function pageLayers(page, zones, uncovered) {
  const names = ["zones", "polygons", "baselines", "order", "script", "uncovered", "targets"];
  const layers = Object.fromEntries(names.map((name) => [name, svg("g", { class: name })]));
  const unit = Math.max(page.width, page.height) / 110;
  const drawn = zones.filter((zone) => zone.polygon.length);
  layers.order.append(svg("polyline", { points: pointList(drawn.map((zone) => middleOf(zone))) }));
  drawn.forEach((zone, number) => {
    const [color, [x, y]] = [zone.colour, middleOf(zone)];
    layers.zones.append(svg("polygon", { color, points: pointList(zone.polygon) }));
    if (zone.type) {
      const [left, top] = zone.polygon.reduce((a, b) => (a[0] + a[1] <= b[0] + b[1] ? a : b));
      layers.zones.append(svg("text", { color, x: left, y: top, "font-size": (drawn.length < 25 ? 1.4 : 0.7) * unit }, zone.type));
    }
    layers.order.append(svg("text", { color, x, y, "font-size": 3 * unit }, `${number + 1}`));
    if (zone.script && !zone.lines.length) layers.script.append(svg("text", { color, x, y: y + 2 * unit, "font-size": unit }, zone.script));
  });
  for (const { colour: color, lines, orientation } of zones) {
    for (const line of lines) {
      layers.polygons.append(svg("polygon", { color, points: pointList(line.polygon) }));
      layers.targets.append(svg("polygon", { points: pointList(line.polygon) }));
      if (line.baseline.length > 1) {
        for (const points of [line.baseline, arrowHead(line.baseline, unit)]) layers.baselines.append(svg("polyline", { color, points: pointList(points) }));
      }
      const end = line.baseline.at(-1) ?? line.polygon[0];
      if (line.script && end) {
        const transform = `translate(${end}) rotate(${-orientation})`;
        layers.script.append(svg("text", { color, transform, x: unit / 2, "font-size": unit }, line.script));
      }
    }
  }
  for (const polygon of uncovered) layers.uncovered.append(svg("polygon", { points: pointList(polygon) }));
  return layers;
}

function drawEnergy(chart, why, chosen) {
  const x = (angle) => 150 + ((angle - chosen) * 135) / 90;
  const points = why.energy.map(([offset, energy]) => [x(chosen + offset), 110 - 100 * energy]);
  const label = (angle) => `${Math.round(180 - ((((180 - angle) % 360) + 360) % 360))}°`;
  chart.replaceChildren(
    svg("line", { x1: 150, x2: 150, y1: 4, y2: 112 }),
    svg("polyline", { points: pointList(points) }),
    ...[-90, -45, 0, 45, 90].map((offset) => svg("text", { x: x(chosen + offset), y: 125 }, label(chosen + offset))),
  );
}
