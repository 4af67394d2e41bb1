// Plays what comes in, one thing at a time. Captions run on their own timers, so they work in silence.

import { blow, ring, strike } from "./audio.js";
import { GAP, dotLength, strokesOf } from "./morse.js";

const MOST_WAITING = 2;
const STALE = 20_000; // milliseconds
const LONGEST_MESSAGE = 400; // characters
const BELL = 1200;
const BLAST = { long: 1100, short: 300, between: 250, most: 12 };

/** A queue that would rather drop old sounds than fall behind the game. */
class Line {
  #waiting = [];
  #busy = false;
  #timers = [];
  #finish = () => {};

  /** `play(after)` starts a sound and returns `{length, finish}`; `after(delay, act)` times its captions. */
  add(play) {
    this.#waiting = [...this.#waiting, { play, came: performance.now() }].slice(-MOST_WAITING);
    if (!this.#busy) this.#next();
  }

  cutShort() {
    this.#waiting = [];
    this.#next();
  }

  #next() {
    this.#timers.splice(0).forEach(clearTimeout);
    this.#finish();
    this.#finish = () => {};
    this.#waiting = this.#waiting.filter(({ came }) => performance.now() - came < STALE);
    this.#busy = this.#waiting.length > 0;
    if (!this.#busy) return;
    const after = (delay, act) => this.#timers.push(setTimeout(act, delay));
    const { length, finish } = this.#waiting.shift().play(after);
    this.#finish = finish;
    after(length, () => this.#next());
  }
}

export class Player {
  #wire = new Line();
  #air = new Line();

  /** `face` shows things: `caption(text)`, `noise(text)` and `armature(closed)`. `speed()` is words a minute. */
  constructor(face, speed) {
    this.face = face;
    this.speed = speed;
  }

  send(message) {
    const text = message.replace(/\s+/g, " ").trim().slice(0, LONGEST_MESSAGE);
    this.#wire.add((after) => {
      const strokes = strokesOf(text, this.speed());
      const silence = strike(strokes.flatMap(({ close, open }) => [["click", close], ["clack", open]]));
      this.face.caption("");
      for (const { close, open, shown } of strokes) {
        after(close, () => this.face.armature(true));
        after(open, () => {
          this.face.armature(false);
          this.face.caption(text.slice(0, shown));
        });
      }
      const finish = () => {
        silence();
        this.face.armature(false);
        this.face.caption(text);
      };
      return { length: (strokes.at(-1)?.open ?? 0) + 2 * GAP.word * dotLength(this.speed()), finish };
    });
  }

  cutShort() {
    this.#wire.cutShort();
  }

  bell() {
    this.#sound("The telephone rings.", BELL, () => ring(BELL));
  }

  whistle(pattern) {
    const names = (pattern.match(/[-–—o]/gi) ?? []).slice(0, BLAST.most).map((sign) => (/o/i.test(sign) ? "short" : "long"));
    let time = 0;
    const blasts = names.map((name) => {
      const blast = { start: time, end: time + BLAST[name] };
      time = blast.end + BLAST.between;
      return blast;
    });
    if (names.length) this.#sound(`Whistle: ${names.join(", ")}.`, time, () => blow(blasts));
  }

  #sound(words, length, start) {
    this.#air.add(() => {
      start();
      this.face.noise(words);
      return { length: length + 1000, finish: () => this.face.noise("") };
    });
  }
}
