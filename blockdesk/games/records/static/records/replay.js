// Moves the replay: the slider, its keys, and Play. The server draws each frame.
(() => {
  "use strict";
  const slider = document.getElementById("time"), play = document.getElementById("play");
  const frame = document.getElementById("frame"), failed = document.getElementById("no-frame");
  const FRAME_EVERY = 250, FRAME_COVERS = 30; // milliseconds, and railroad seconds
  let shown = slider.value, fetching = false, timer;

  // One request at a time, always for where the slider now is, so a drag does not queue frames.
  async function show() {
    if (fetching || shown === slider.value) return;
    fetching = true;
    const wanted = slider.value;
    try {
      const response = await fetch(`?time=${wanted}`, { headers: { "HX-Request": "true" } });
      if (!response.ok) throw new Error(response.statusText);
      draw(await response.text());
      shown = wanted;
    } catch {
      stop();
    }
    fetching = false;
    failed.hidden = shown === wanted;
    if (failed.hidden) show();
  }

  // Part by part, so that the map stays scrolled to where it was.
  function draw(html) {
    const fresh = document.createElement("template");
    fresh.innerHTML = html;
    for (const part of fresh.content.querySelectorAll("[data-part]")) {
      for (const old of document.querySelectorAll(`[data-part="${part.dataset.part}"]`)) old.innerHTML = part.innerHTML;
    }
    slider.setAttribute("aria-valuetext", frame.querySelector('[data-part="time"]').textContent);
  }

  function move(seconds) {
    slider.value = Number(slider.value) + seconds;
    show();
  }

  function stop() {
    clearInterval(timer);
    play.setAttribute("aria-pressed", "false");
  }

  play.addEventListener("click", () => {
    if (play.getAttribute("aria-pressed") === "true") return stop();
    if (slider.value === slider.max) slider.value = slider.min;
    play.setAttribute("aria-pressed", "true");
    timer = setInterval(() => (slider.value === slider.max ? stop() : fetching || move(FRAME_COVERS)), FRAME_EVERY);
  });
  slider.addEventListener("input", show);
  slider.addEventListener("keydown", (event) => {
    const minutes = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!minutes) return;
    event.preventDefault();
    move(minutes * 60);
  });
  for (const key of document.querySelectorAll("[data-move]")) key.addEventListener("click", () => move(Number(key.dataset.move)));
})();
