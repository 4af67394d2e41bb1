// Moves the trains in the window from one observation to the next. A push may redraw them at any moment,
// so where each one has got to is kept here, and written back on every frame.
(() => {
  "use strict";
  const bay = document.getElementById("panel-window");
  const still = matchMedia("(prefers-reduced-motion: reduce)");
  const EDGE = 520; // of the middle pane, from the signal
  const LANES = [[243, 1.12], [200, 0.62], [191, 0.55], [184, 0.48]]; // the rail's height, and the scale
  const STAGGER = [0, 0, -290, 290]; // so that one train in the yard does not hide another
  const FAR_TRACK = [223, 0.92];
  const FOUR_CARS = 560; // a freight's cars repeat, so a long one can be wound back unseen
  const COMING_TAKES = 170, GOING_TAKES = 150; // railroad seconds
  const places = new Map();
  let loaded = false, frame = 0, last = 0, lastTime = 0;

  // `x` is the engine's pilot, along its own heading. `ease` is how many seconds it would take at this speed.
  function aim(train, endless, length, rate) {
    const gone = EDGE + length;
    const slow = (seconds) => Math.max(0.7, seconds / Math.max(rate, 1));
    if (train.stage === "passed") return { x: gone, top: 520, ease: 0.01 };
    if (train.stage === "leaving") {
      if ("standing" in train || !rate) return { x: 200, top: 260, ease: 0.7 };
      const top = Math.min(420, 130 + 25 * rate);
      return endless ? { x: gone, top, ease: 0.01, loop: true } : { x: length - 60, top, ease: slow(9) };
    }
    const ease = "standing" in train ? 0.7 : slow(train.stage === "entering" ? 14 : 7);
    if (train.stage === "here") return { x: "pastSignal" in train ? 130 : -22, top: 300, ease };
    return { x: length / 2 + STAGGER[train.lane] * train.heading, top: 260, ease };
  }

  function moveTrain(element, seconds, rate) {
    const train = element.dataset;
    const place = places.get(element.id) || { speed: 0 };
    places.set(element.id, place);
    // A train that pulls out of the siding goes by on the siding.
    if (Number(train.lane) || !place.lane || train.stage === "here") {
      place.lane = "farTrack" in train && !Number(train.lane) ? FAR_TRACK : LANES[train.lane];
    }
    const [rail, scale] = place.lane;
    const consist = element.querySelector(".consist").dataset, length = consist.length * scale;
    const goal = aim(train, "endless" in consist, length, rate);
    if (still.matches || (!loaded && place.x === undefined)) place.x = train.stage === "leaving" ? 200 : goal.x;
    place.x ??= train.stage === "in clear" ? goal.x : -EDGE;
    if (!["leaving", "passed"].includes(train.stage)) place.x = Math.min(place.x, goal.x);

    const wanted = still.matches ? 0 : Math.min(goal.top, Math.max(0, goal.x - place.x) / goal.ease);
    place.speed = Math.min(wanted, place.speed + (place.x < -200 ? 2000 : 150) * seconds);
    place.x += place.speed * seconds;
    place.rolled = (place.rolled || 0) + (place.speed * seconds) / scale;
    if (goal.loop && place.x > length - EDGE - 112 * scale) place.x -= FOUR_CARS * scale;
    place.gone = train.stage === "passed" && place.x > goal.x - 10;

    element.setAttribute("transform", `translate(${place.x * train.heading} ${rail})scale(${scale * train.heading} ${scale})`);
    element.toggleAttribute("data-placed", !place.gone);
    turnWheels(element, place.rolled);
    return !place.gone && (wanted > 0.5 || (train.stage === "leaving" && !still.matches));
  }

  function turnWheels(element, rolled) {
    const drivers = [...element.querySelectorAll(".driver")];
    const size = Number(drivers[0].dataset.size), axle = -14.5 * size, angle = 1 + rolled / (14.5 * size);
    for (const wheel of drivers) {
      wheel.setAttribute("transform", `translate(${wheel.dataset.x} ${axle})scale(${size})rotate(${(angle * 180) / Math.PI})`);
    }
    const across = 7 * Math.cos(angle), y = axle + 7 * Math.sin(angle);
    const pin = (wheel) => Number(wheel.dataset.x) + across;
    const rods = `M${pin(drivers[0])} ${y}H${pin(drivers.at(-1))}M${pin(drivers.at(-2))} ${y}L${-62 + across} -19H-49`;
    element.querySelector(".rods").setAttribute("d", rods);
  }

  function moveEnd(element, now) {
    const train = element.dataset;
    const place = places.get(element.id) || {};
    places.set(element.id, place);
    const coming = train.stage === "approaching";
    const passing = train.stage === "passed" && places.get(train.of)?.gone === false;
    if (!passing) place.since ??= coming || !loaded ? Number(train.since) : now;
    if (train.stage === "here") place.share = 0;
    else if (!("standing" in train) || place.share === undefined) {
      const share = (now - (place.since ?? now)) / (coming ? COMING_TAKES : GOING_TAKES);
      place.share = still.matches ? 0.7 : Math.min(1, Math.max(0, share));
    }
    // It never goes so far that its markers cannot be made out.
    const scale = coming ? 0.3 + 0.65 * place.share ** 2 : 1 - 0.42 * place.share;
    const across = "farTrack" in train ? -115 : -27;
    element.setAttribute("transform", `translate(${18 + across * scale} ${165 + 100 * scale})scale(${scale})`);
    element.toggleAttribute("data-placed", !passing);
    return place.share < 1 && train.stage !== "here" && !still.matches;
  }

  function draw(seconds, rate) {
    const trains = [...bay.querySelectorAll(".train")], ends = [...bay.querySelectorAll(".train-end")];
    const now = window.blockdesk.now();
    const moving = [...trains.map((each) => moveTrain(each, seconds, rate)), ...ends.map((each) => moveEnd(each, now))];
    const shown = new Set([...trains, ...ends].map((each) => each.id));
    for (const id of places.keys()) if (!shown.has(id)) places.delete(id);
    return moving.includes(true);
  }

  // The clock's rate is read from how far it moves in a frame. A skip or a correction is passed over.
  let rate = 1;
  function step() {
    const real = performance.now(), time = window.blockdesk.now(), seconds = (real - last) / 1000;
    const measured = Math.round((time - lastTime) / seconds);
    if (measured >= 0 && measured <= 60) rate = measured;
    [last, lastTime] = [real, time];
    frame = draw(Math.min(seconds, 0.1), rate) ? requestAnimationFrame(step) : 0;
  }

  function wake() {
    draw(0, rate);
    if (frame) return;
    [last, lastTime] = [performance.now(), window.blockdesk.now()];
    frame = requestAnimationFrame(step);
  }

  bay.addEventListener("blockdesk:panel", wake);
  still.addEventListener("change", wake);
  wake();
  loaded = true;
})();
