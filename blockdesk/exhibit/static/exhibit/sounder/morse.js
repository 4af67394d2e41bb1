// American Morse. In the table "_" is the space inside a spaced letter, and "L" and "0" are the long dashes.

export const CODE = new Map(Object.entries({
  A: ".-", B: "-...", C: ".._.", D: "-..", E: ".", F: ".-.", G: "--.", H: "....", I: "..",
  J: "-.-.", K: "-.-", L: "L", M: "--", N: "-.", O: "._.", P: ".....", Q: "..-.", R: "._..",
  S: "...", T: "-", U: "..-", V: "...-", W: ".--", X: ".-..", Y: ".._..", Z: "..._.",
  1: ".--.", 2: "..-..", 3: "...-.", 4: "....-", 5: "---", 6: "......", 7: "--..", 8: "-....", 9: "-..-", 0: "0",
  "&": "._...", ".": "..--..", ",": ".-.-", "?": "-..-.",
}));

// Lengths, in dots.
export const MARK = { ".": 1, "-": 3, L: 6, 0: 9 };
export const GAP = { element: 1, inner: 3, letter: 4, word: 8 };

export const dotLength = (wordsAMinute) => 1200 / wordsAMinute;

/** A letter's marks, each with the gap after it, in dots. */
export function elementsOf(letter) {
  const elements = [];
  for (const sign of CODE.get(letter) ?? "") {
    if (sign === "_") elements.at(-1).gap = GAP.inner;
    else elements.push({ mark: MARK[sign], gap: GAP.element });
  }
  if (elements.length) elements.at(-1).gap = GAP.letter;
  return elements;
}

/**
 * When the circuit closes and opens for a text, in milliseconds from its start.
 * `shown` is how much of the text has been sent once that mark ends. A sign with no code parts words.
 */
export function strokesOf(text, wordsAMinute) {
  const dot = dotLength(wordsAMinute);
  const strokes = [];
  let time = 0;
  for (let at = 0; at < text.length; at++) {
    const letter = text[at].normalize("NFD")[0].toUpperCase();
    const elements = elementsOf(letter);
    if (!elements.length && strokes.length && letter !== "'") time = strokes.at(-1).open + GAP.word * dot;
    for (const { mark, gap } of elements) {
      strokes.push({ close: time, open: time + mark * dot, shown: at });
      time += (mark + gap) * dot;
    }
    if (elements.length) strokes.at(-1).shown = at + 1;
  }
  if (strokes.length) strokes.at(-1).shown = text.length;
  return strokes;
}
