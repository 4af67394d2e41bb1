// Finds the key that plays a line, or what must be tapped before it will.
const all = (selector) => [...document.querySelectorAll(selector)];
const same = (a, b) => a.toLowerCase() === b.toLowerCase();

export function findKey(line) {
  const keys = all("main [data-line]");
  const key = keys.find((each) => same(each.dataset.line, line)) || keys.find((each) => each.dataset.line.startsWith(`${line} at `));
  if (key) return { control: key };
  // The right key may be set for another train.
  const tag = all("[data-choose][aria-pressed='false']").find((each) => `${line} `.includes(` ${each.dataset.choose} `));
  return tag && { control: tag, why: "First set the keys for this train." };
}
