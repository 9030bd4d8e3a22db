// The span of time that all charts of a page show, and the controls that change it.
class TimeWindow {
  constructor(endS, tickS, redraw) {
    this.whole = [0, Math.max(endS, tickS)];
    this.range = this.whole;
    this.shortestS = 5 * tickS;
    this.redraw = redraw;
    byId("whole").addEventListener("click", () => this.show(this.whole));
    byId("smoothing").addEventListener("input", () => this.redraw());
  }

  get isZoomed() {
    return this.range[0] > this.whole[0] || this.range[1] < this.whole[1];
  }

  show([fromS, toS]) {
    const spanS = Math.min(this.whole[1], Math.max(this.shortestS, toS - fromS));
    const startS = Math.max(0, Math.min((fromS + toS - spanS) / 2, this.whole[1] - spanS));
    this.range = [startS, startS + spanS];
    byId("whole").disabled = !this.isZoomed;
    this.redraw();
  }

  // Dragging in a chart that has been drawn then zooms them all.
  follow(id) {
    byId(id).on("plotly_relayout", change => {
      if ("xaxis.autorange" in change) {
        this.show(this.whole);
      } else if ("xaxis.range[0]" in change || "xaxis.range[1]" in change) {
        this.show(byId(id).layout.xaxis.range);
      }
    });
  }
}
