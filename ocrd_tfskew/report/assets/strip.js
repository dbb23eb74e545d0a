"use strict";
// A line, unrolled along its baseline.

function densePath(points, step) {
  const path = [];
  let along = 0;
  points.slice(1).forEach(([x, y], n) => {
    const [startX, startY] = points[n];
    const length = Math.hypot(x - startX, y - startY);
    for (; along < length; along += step) path.push([startX + ((x - startX) * along) / length, startY + ((y - startY) * along) / length]);
    along -= length;
  });
  return path;
}

// For a line without a baseline: its long axis, in its zone's direction.
function axisOf(polygon, orientation) {
  const [dx, dy] = [Math.cos((orientation * Math.PI) / 180), -Math.sin((orientation * Math.PI) / 180)];
  const along = polygon.map(([x, y]) => x * dx + y * dy);
  const across = polygon[0][1] * dx - polygon[0][0] * dy;
  return [Math.min(...along), Math.max(...along)].map((t) => [t * dx - across * dy, t * dy + across * dx]);
}

function drawStrip(canvas, image, page, line, orientation) {
  const step = Math.max(page.width / image.naturalWidth, 1) * 2;
  const path = densePath(line.baseline.length > 1 ? line.baseline : axisOf(line.polygon, orientation), step);
  canvas.hidden = path.length < 2;
  if (canvas.hidden) return;
  const frames = path.map(([x, y], n) => {
    const [before, after] = [path[Math.max(n - 10, 0)], path[Math.min(n + 10, path.length - 1)]];
    return { x, y, turn: Math.atan2(after[1] - before[1], after[0] - before[0]) };
  });
  const offsets = line.polygon.map(([x, y]) => {
    const near = frames.reduce((a, b) => (Math.hypot(a.x - x, a.y - y) < Math.hypot(b.x - x, b.y - y) ? a : b));
    return (y - near.y) * Math.cos(near.turn) - (x - near.x) * Math.sin(near.turn);
  });
  const [top, zoom, margin] = [Math.min(...offsets), 3 / step, 9];
  canvas.width = frames.length * 3 + 2 * margin;
  canvas.height = Math.max((Math.max(...offsets) - top) * zoom, 1) + 4;
  const context = canvas.getContext("2d");
  frames.forEach(({ x, y, turn }, n) => {
    context.save();
    context.beginPath();
    context.rect(n ? margin + n * 3 : 0, 0, canvas.width, canvas.height);
    if (n + 1 < frames.length) context.rect(margin + n * 3 + 3, 0, canvas.width, canvas.height);
    context.clip("evenodd");
    context.translate(margin + n * 3, 2 - top * zoom);
    context.scale(zoom, zoom);
    context.rotate(-turn);
    context.drawImage(image, -x, -y, page.width, page.height);
    context.restore();
  });
}
