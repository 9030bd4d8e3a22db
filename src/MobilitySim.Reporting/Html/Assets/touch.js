// Lets a finger scroll the page over a chart. Plotly would take every touch for a drag that zooms.
/* exported shareTouches */
const leastSidewaysPx = 24;

function sendMouse(target, type, { clientX, clientY }) {
  target.dispatchEvent(new MouseEvent(type, { bubbles: true, cancelable: true, clientX, clientY }));
}

const isInLongLegend = target => target.closest(".legend")?.querySelector(".scrollbar").getAttribute("height") > 0;

// Only Plotly can scroll a legend that is too long for its chart.
function keepFromPlotly(touchEvent) {
  if (!isInLongLegend(touchEvent.target)) touchEvent.stopPropagation();
}

// The browser gives Plotly a tap as a click, and a sideways drag is passed on as a mouse's.
function shareTouches(chart) {
  let first = null;
  let latestOfDrag = null;

  const onFinger = (type, handle) => chart.addEventListener(type, event => {
    if (event.pointerType === "touch" && event.isPrimary) handle(event);
  });

  const follow = event => {
    if (!latestOfDrag) {
      const sidewaysPx = Math.abs(event.clientX - first.clientX);
      const uprightPx = Math.abs(event.clientY - first.clientY);
      if (sidewaysPx < Math.max(leastSidewaysPx, uprightPx)) return;
      sendMouse(first.target, "mousedown", first);
    }
    latestOfDrag = event;
    sendMouse(document.body, "mousemove", event);
  };

  const release = () => {
    if (latestOfDrag) sendMouse(document.body, "mouseup", latestOfDrag);
    latestOfDrag = null;
  };

  // The browser cancels the pointer as soon as it takes a touch for a scroll or a pinch.
  chart.style.touchAction = "pan-y pinch-zoom";
  for (const type of ["touchstart", "touchmove", "touchend"]) {
    chart.addEventListener(type, keepFromPlotly, { capture: true, passive: true });
  }
  onFinger("pointerdown", event => { first = event; });
  onFinger("pointermove", follow);
  onFinger("pointerup", release);
  onFinger("pointercancel", release);
}
