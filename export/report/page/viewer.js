const landColour = "#eceef0";
const outlines = (atlas?.areas ?? []).map(area => new Path2D(area.path));
const country = new Path2D();
outlines.forEach(outline => country.addPath(outline));

// A Viewer pans and zooms a canvas. paint draws, in km, between the land and its borders; paintOver above them.
class Viewer {
  constructor(root, {paint, paintOver, describe}) {
    Object.assign(this, {paint, paintOver, describe, canvas: root.querySelector("canvas"), tip: root.querySelector(".tip")});
    this.context = this.canvas.getContext("2d");
    this.frame(atlas.box);
    root.querySelector(".in").addEventListener("click", () => this.zoomBy(1.6));
    root.querySelector(".out").addEventListener("click", () => this.zoomBy(1 / 1.6));
    root.querySelector(".reset").addEventListener("click", () => this.frame(this.home));
    this.listen();
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  frame(box) {
    Object.assign(this, {home: box, zoom: 1, x: box[0] + box[2] / 2, y: box[1] + box[3] / 2});
    this.redraw();
  }

  get pixelsPerKm() {
    return 0.94 * this.zoom * Math.min(this.canvas.clientWidth / (this.home[2] || 1), this.canvas.clientHeight / (this.home[3] || 1));
  }

  placeOf(event) {
    return [this.x + (event.offsetX - this.canvas.clientWidth / 2) / this.pixelsPerKm,
      this.y + (event.offsetY - this.canvas.clientHeight / 2) / this.pixelsPerKm];
  }

  zoomBy(factor, [x, y] = [this.x, this.y]) {
    const zoom = Math.min(200, Math.max(0.02, this.zoom * factor)), kept = this.zoom / zoom;
    Object.assign(this, {zoom, x: x + (this.x - x) * kept, y: y + (this.y - y) * kept});
    this.redraw();
  }

  panBy(right, down) {
    this.x += right / this.pixelsPerKm;
    this.y += down / this.pixelsPerKm;
    this.redraw();
  }

  listen() {
    const on = (type, handle) => this.canvas.addEventListener(type, handle, {passive: false});
    const pointers = new Map();
    on("pointerdown", event => {
      pointers.set(event.pointerId, event);
      this.canvas.setPointerCapture(event.pointerId);
      this.showTip(event);
    });
    on("pointermove", event => {
      const before = pointers.get(event.pointerId);
      if (!before) return this.showTip(event);
      pointers.set(event.pointerId, event);
      const other = [...pointers.values()].find(pointer => pointer !== event);
      const gap = from => Math.hypot(from.clientX - other.clientX, from.clientY - other.clientY) || 1;
      this.tip.hidden = true;
      if (other) this.zoomBy(gap(event) / gap(before));
      else this.panBy(before.clientX - event.clientX, before.clientY - event.clientY);
    });
    for (const type of ["pointerup", "pointercancel"]) on(type, event => pointers.delete(event.pointerId));
    on("mouseleave", () => { this.tip.hidden = true; });
    on("dblclick", event => this.zoomBy(2, this.placeOf(event)));
    on("wheel", event => {
      if (!event.ctrlKey && !event.metaKey) return; // the wheel alone scrolls the page
      event.preventDefault();
      this.zoomBy(event.deltaY < 0 ? 1.25 : 0.8, this.placeOf(event));
    });
    on("keydown", event => {
      const step = {ArrowLeft: [-40, 0], ArrowRight: [40, 0], ArrowUp: [0, -40], ArrowDown: [0, 40]}[event.key];
      if (!step) return;
      event.preventDefault();
      this.panBy(...step);
    });
  }

  showTip(event) {
    const [x, y] = this.placeOf(event);
    const area = outlines.findIndex(outline => this.context.isPointInPath(outline, x, y, "evenodd"));
    const lines = this.describe(area, x, y);
    this.tip.hidden = lines.length === 0;
    this.tip.replaceChildren(...lines.map(line => element("div", line)));
    this.tip.style.left = Math.max(0, Math.min(event.offsetX + 14, this.canvas.clientWidth - this.tip.offsetWidth)) + "px";
    this.tip.style.top = Math.max(0, Math.min(event.offsetY + 14, this.canvas.clientHeight - this.tip.offsetHeight)) + "px";
  }

  redraw() {
    this.pending ||= requestAnimationFrame(() => this.draw());
  }

  draw() {
    this.pending = 0;
    const {canvas, context} = this, width = canvas.clientWidth, height = canvas.clientHeight, scale = this.pixelsPerKm;
    const sharpness = Math.max(2, window.devicePixelRatio); // enough for print
    canvas.width = width * sharpness;
    canvas.height = height * sharpness;
    canvas.classList.toggle("zoomed", this.zoom > 1);
    context.save();
    context.scale(sharpness, sharpness);
    context.save();
    context.translate(width / 2, height / 2);
    context.scale(scale, scale);
    context.translate(-this.x, -this.y);
    context.fillStyle = landColour;
    if (outlines.length) outlines.forEach(outline => context.fill(outline, "evenodd"));
    else context.fillRect(...atlas.box);
    this.paint?.(context);
    context.strokeStyle = "#5a626a66";
    context.lineWidth = 0.5 / scale;
    context.lineJoin = "round";
    context.stroke(country);
    this.paintOver?.(context, scale);
    context.restore();
    this.drawScaleBar(height, scale);
    context.restore();
  }

  drawScaleBar(height, scale) {
    const power = 10 ** Math.floor(Math.log10(110 / scale));
    const km = power * ([5, 2].find(factor => factor * power * scale <= 110) ?? 1), context = this.context;
    context.fillStyle = "#ffffffcc";
    context.fillRect(6, height - 34, Math.max(km * scale, 48) + 12, 28);
    context.fillStyle = "#1f2429";
    context.fillRect(12, height - 13, km * scale, 3);
    context.font = "12px sans-serif";
    context.fillText(km.toLocaleString(document.documentElement.lang) + " km", 12, height - 18);
  }
}
