// The practice page. It asks for sounds just as a desk does, by putting an element on the page.

import { CODE, elementsOf } from "./morse.js";

const MARK_NAMES = { 1: "dot", 3: "dash", 6: "long dash", 9: "longer dash" };
let count = 0;

function play(kind, value) {
  if (kind === "sounder") document.querySelector('#sounder [data-part="skip"]').click();
  const element = document.createElement("span");
  Object.assign(element.dataset, { [kind]: value, soundId: `practice-${++count}` });
  document.getElementById("practice-wire").replaceChildren(element);
}

function cardButton(letter) {
  const [button, name, marks] = ["button", "b", "span"].map((tag) => document.createElement(tag));
  const elements = elementsOf(letter);
  const spoken = elements.map(({ mark, gap }) => MARK_NAMES[mark] + (gap === 3 ? " space" : ""));
  Object.assign(button, { type: "button", className: "quiet", value: letter });
  button.dataset.play = "sounder";
  button.setAttribute("aria-label", `${letter}: ${spoken.join(" ")}`);
  name.textContent = letter;
  marks.className = "morse-marks";
  elements.forEach(({ mark, gap }, at) => {
    const bar = marks.appendChild(document.createElement("i"));
    bar.style.width = `calc(${mark} * var(--dot) + 1px)`;
    if (at < elements.length - 1) bar.style.marginRight = `calc(${gap} * var(--dot) - 1px)`;
  });
  button.append(name, marks);
  return button;
}

const lettersFirst = [...CODE.keys()].sort((a, b) => /[A-Z]/.test(b) - /[A-Z]/.test(a));
document.getElementById("morse-card").append(...lettersFirst.map(cardButton));

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-play]");
  if (button) play(button.dataset.play, button.value);
});
document.getElementById("practice-line").addEventListener("submit", (event) => {
  event.preventDefault();
  const line = document.getElementById("command-line");
  play("sounder", line.value);
  line.value = "";
});
