// A phone draws no scroll bar, so a box that is wider than the screen says so in words (depot.css).
(() => {
  "use strict";
  let due = false;

  function mark() {
    due = false;
    for (const box of document.querySelectorAll(".scroll")) box.toggleAttribute("data-wide", box.scrollWidth > box.clientWidth + 8);
  }

  // One push may bring several panels, and each comes without its mark.
  function markSoon() {
    if (!due) queueMicrotask(mark);
    due = true;
  }

  for (const type of ["resize", "toggle", "blockdesk:panel", "htmx:afterSettle"]) addEventListener(type, markSoon, { capture: true });
  mark();
})();
