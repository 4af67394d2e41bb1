// Finds the one control that a lesson's step needs next. Each answer is a control and, perhaps, a word about it.
import { findKey } from "../../blockdesk/finding.js";

const all = (selector) => [...document.querySelectorAll(selector)];

export function findControl(line, route) {
  return route ? onThePad(route) : findKey(line);
}

// The pad is cleared a moment after its order is sent.
let sending = "";

function onThePad({ stages, text: wanted, form }) {
  const values = (name) => all(`#pad-memory [name="${name}"]`).map((field) => field.value);
  const first = (...picks) => picks.map((pick) => all("#pad [data-pick]").find((each) => each.dataset.pick === pick)).find(Boolean);
  const onward = (...picks) => first(...picks) && { control: first(...picks) };
  const back = (...picks) => first(...picks) && { control: first(...picks), why: "That is not the order that you need." };
  const [text] = values("text"), [task] = values("task"), picks = values("pick");

  if (text && text === sending && text !== wanted) return null;
  sending = text === wanted ? text : "";
  const stage = stages.find((each) => each.before === text);
  if (!stage) {
    if (task) return back("cancel", "back");
    if (text !== wanted || values("added").length + values("dropped").length) return back("clear");
    return first(`form-${form}`)?.getAttribute("aria-pressed") === "false" ? onward(`form-${form}`) : onward("send");
  }
  if (task === stage.task) {
    return picks.every((pick, index) => pick === stage.picks[index]) ? onward(stage.picks[picks.length]) : back("back");
  }
  if (task && task !== "menu") return back("cancel", "back");
  return onward([stage.task, ...stage.picks.slice(0, 2)].join("|"), stage.task, "menu");
}
