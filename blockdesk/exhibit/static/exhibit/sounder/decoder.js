// Reads hand-sent Morse at the sender's own speed.
//
// The space inside a letter (3 dots) and the space between letters (4) overlap in any human hand, so
// "C" and "IE" cannot be told apart by timing. Like an operator, this prefers words that it expects.
// Every cost below is a negative log likelihood: the cheapest reading wins.

import { CODE, GAP, MARK, dotLength, elementsOf } from "./morse.js";

const DESK_WORDS = `for of No to at and Extra Eng East West North South First Second Third Work Opr OS
  signal clear stop permissive clearance except markers parted obstruction removed cancel record unlock
  repeat sign deliver close open order complete authorize meet run late mins wait until am pm has right over
  take siding hold may go instead is annulled pass ahead return between`.split(/\s+/);

const SPREAD = 0.14; // of a fair hand's timing, as a fraction
const WORST = 12; // one fumble must not outweigh a whole message
const KNOWN_WORD = 2;
const DIGIT = 1.5;
const UNKNOWN_WORD = 4;
const LETTER = 2.2;
const PUNCTUATION = 4;
const STRETCHES = [1, 1.5, 2.2, 3.2]; // beginners leave long spaces between well-made letters

const LETTERS = [...CODE.keys()].map((text) => ({
  text,
  elements: elementsOf(text),
  rarity: /\w/.test(text) ? 0 : PUNCTUATION,
}));
const DIGITS = LETTERS.filter(({ text }) => /\d/.test(text));

const misfit = (length, ideal) => Math.min(WORST, Math.log(length / ideal) ** 2 / (2 * SPREAD ** 2));
const bestFit = (length, ideals) => Math.min(...ideals.map((ideal) => misfit(length, ideal)));

/** The desk's own words and these others, by their count of marks. */
export function vocabulary(others = []) {
  const byMarks = new Map();
  const seen = new Set();
  for (const text of [...DESK_WORDS, ...others]) {
    const letters = [...text.toUpperCase()];
    if (seen.has(letters.join("")) || !letters.every((letter) => CODE.has(letter))) continue;
    seen.add(letters.join(""));
    const elements = letters.flatMap(elementsOf);
    if (!byMarks.has(elements.length)) byMarks.set(elements.length, []);
    byMarks.get(elements.length).push({ text, elements });
  }
  return byMarks;
}

/** Text and speed for strokes of the key, each `{close, open}` in milliseconds. */
export function decode(strokes, { words = vocabulary(), lastSpeed = 12 } = {}) {
  if (!strokes.length) return { text: "", speed: lastSpeed };
  const sent = strokes.map(({ close, open }, at) => ({
    mark: Math.max(1, open - close),
    gap: Math.max(1, (strokes[at + 1]?.close ?? Infinity) - open),
  }));
  const speed = speedOf(sent, lastSpeed);
  const dot = dotLength(speed);
  const inDots = sent.map(({ mark, gap }) => ({ mark: mark / dot, gap: gap / dot }));
  const readings = STRETCHES.map((stretch) => readMessage(inDots, stretch, words));
  return { text: cheapest(readings).text, speed };
}

const cheapest = (readings) => readings.reduce((best, next) => (next.cost < best.cost ? next : best));

function speedOf(sent, lastSpeed) {
  const marks = Object.values(MARK);
  const trials = [];
  for (let speed = 3; speed < 50; speed *= 1.02) {
    const dot = dotLength(speed);
    // The last speed only breaks ties, such as a lone dot against a lone dash.
    let cost = Math.log(speed / lastSpeed) ** 2 / 2;
    for (const { mark, gap } of sent) {
      cost += bestFit(mark / dot, marks) + (mark / dot > 4.5 ? 1.5 : 0);
      // Long gaps say little about speed, and must not be the cheap way to explain short ones.
      cost += gap / dot > 2 ? 2 + misfit(Math.min(gap / dot, GAP.inner), GAP.inner) : misfit(gap / dot, GAP.element);
    }
    trials.push({ speed, cost });
  }
  return cheapest(trials).speed;
}

function readMessage(sent, stretch, words) {
  const wordGap = GAP.word * stretch;
  const texts = [];
  let cost = stretch > 1 ? 4 : 0;
  let start = 0;
  sent.forEach(({ gap }, at) => {
    if (gap < Math.sqrt(GAP.letter * GAP.word) * stretch) return;
    const word = readWord(sent.slice(start, at + 1), stretch, words);
    texts.push(word.text);
    cost += word.cost + misfit(Math.min(gap, wordGap), wordGap);
    start = at + 1;
  });
  return { text: texts.join(" "), cost };
}

function readWord(sent, stretch, words) {
  const known = (words.get(sent.length) ?? []).map(({ text, elements }) => ({
    text,
    cost: KNOWN_WORD + fit(sent, 0, elements, stretch),
  }));
  const unknown = spell(sent, LETTERS, LETTER, stretch);
  return cheapest([
    ...known,
    spell(sent, DIGITS, DIGIT, stretch),
    { text: unknown.text.toLowerCase(), cost: unknown.cost + UNKNOWN_WORD },
  ]);
}

/** The cheapest way to cut these marks into letters of this alphabet. */
function spell(sent, alphabet, letterCost, stretch) {
  const best = Array.from({ length: sent.length + 1 }, (_, at) => ({ text: "", cost: at ? Infinity : 0 }));
  for (let at = 0; at < sent.length; at++) {
    for (const { text, elements, rarity } of alphabet) {
      const end = at + elements.length;
      if (end > sent.length) continue;
      const cost = best[at].cost + letterCost + rarity + fit(sent, at, elements, stretch);
      if (cost < best[end].cost) best[end] = { text: best[at].text + text, cost };
    }
  }
  return best.at(-1);
}

function fit(sent, start, elements, stretch) {
  let cost = 0;
  elements.forEach(({ mark, gap }, at) => {
    cost += misfit(sent[start + at].mark, mark);
    if (start + at < sent.length - 1) cost += misfit(sent[start + at].gap, gap === GAP.letter ? gap * stretch : gap);
  });
  return cost;
}
