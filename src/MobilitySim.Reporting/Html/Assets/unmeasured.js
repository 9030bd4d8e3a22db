// Shades the times for which a chart has no measurement.
/* global softInk */
/* exported unmeasuredMarks */

// A span is { fromS, toS, label }. Only one that is wide enough gets its label.
function unmeasuredMarks(spans, range) {
  const shown = spans
    .filter(span => span.toS > range[0] && span.fromS < range[1])
    .map(span => ({ ...span, fromS: Math.max(span.fromS, range[0]), toS: Math.min(span.toS, range[1]) }));
  const wide = shown.filter(span => span.toS - span.fromS > (range[1] - range[0]) / 60);
  const shade = { type: "rect", yref: "paper", y0: 0, y1: 1, layer: "below", fillcolor: `${softInk}30` };
  const edge = { width: 1, color: `${softInk}40` };
  const note = { yref: "paper", y: 1, yanchor: "top", textangle: 90, showarrow: false, font: { size: 11, color: softInk } };
  return {
    shapes: shown.map(span => ({ ...shade, line: edge, x0: span.fromS, x1: span.toS })),
    annotations: wide.map(span => ({ ...note, x: (span.fromS + span.toS) / 2, text: span.label })),
  };
}
