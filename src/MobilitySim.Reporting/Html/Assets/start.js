// Unpacks plotly.js, and then runs the page's scripts. The block keeps these names apart from theirs.
"use strict";
{
  const textOf = id => document.getElementById(id).textContent;

  const unpack = base64 => {
    const letters = atob(base64);
    const bytes = new Uint8Array(letters.length);
    for (let index = 0; index < letters.length; index++) bytes[index] = letters.charCodeAt(index);
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    return new Response(unpacked).text();
  };

  const run = source => {
    const script = document.createElement("script");
    script.textContent = source;
    document.body.append(script);
  };

  const explainFailure = () => {
    const advice = "DecompressionStream" in window
      ? "The file is damaged. Copy it again, or rebuild it with 'mobilitysim report DIR'."
      : "This browser is too old. Open the page in Chrome or Edge 103, Firefox 113, Safari 16.4 or later.";
    const notice = document.createElement("p");
    notice.className = "warnings";
    notice.setAttribute("role", "alert");
    notice.textContent = `The charts could not be unpacked. ${advice} The result folder's other files have the numbers.`;
    document.querySelector("main").replaceWith(notice);
  };

  // A frame that is still open holds back the load event, at which a headless browser prints or takes its picture.
  const holdLoadEvent = () => {
    const frame = document.createElement("iframe");
    frame.hidden = true;
    document.body.append(frame);
    frame.contentDocument?.open();
    return frame;
  };

  const start = async () => {
    const hold = holdLoadEvent();
    try {
      run(await unpack(textOf("packed-plotly")));
      run(textOf("page-scripts"));
    } catch {
      explainFailure();
    } finally {
      hold.remove();
    }
  };

  addEventListener("DOMContentLoaded", start);
}
