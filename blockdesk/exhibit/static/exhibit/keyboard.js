// A typewriter's keys, for a screen with no keyboard. They type into the last field with data-keys to be touched.
(() => {
  "use strict";
  const LAYOUTS = {
    digits: ["123", "456", "789", "0⌫"],
    letters: ["qwertyuiop", "asdfghjkl'", "⇧zxcvbnm-⌫", "⁂ ."],
    more: ["1234567890", "áàäâçéèëêí", "⇧ñóöôúü&,⌫", "⁂ ."],
  };
  const NAMES = { "⌫": "Rub out", "⇧": "Capital", " ": "Space", "⁂": "More keys" };
  const FACES = { "⌫": "←", "⇧": "Aa", " ": "Space", "⁂": "é 12" };
  const board = document.getElementById("keyboard");
  const fields = [...document.querySelectorAll("[data-keys]")];
  let field = fields[0], layout = field.dataset.keys, shifted = false;

  // A name's words begin with capitals unless the shift key says otherwise.
  const capital = () => /(^|[ .-])$/.test(field.value) !== shifted;
  const cased = (key) => (capital() ? key.toUpperCase() : key);

  function build() {
    board.dataset.layout = layout;
    board.replaceChildren(...LAYOUTS[layout].map((keys) => {
      const row = document.createElement("div");
      for (const key of keys) {
        const button = Object.assign(document.createElement("button"), { type: "button" });
        button.dataset.key = key;
        if (NAMES[key]) button.setAttribute("aria-label", NAMES[key]);
        row.append(button);
      }
      return row;
    }));
    letter();
  }

  function letter() {
    for (const button of board.querySelectorAll("button")) button.textContent = FACES[button.dataset.key] || cased(button.dataset.key);
    for (const each of fields) each.classList.toggle("taking-keys", each === field);
  }

  function press(key) {
    if (key === "⁂") {
      layout = layout === "more" ? "letters" : "more";
      build();
      return board.querySelector("[data-key='⁂']").focus();
    }
    if (key === "⌫") field.value = [...field.value].slice(0, -1).join("");
    else if (key !== "⇧" && (field.maxLength < 0 || field.value.length < field.maxLength)) field.value += cased(key);
    shifted = key === "⇧" && !shifted;
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }

  board.addEventListener("click", (event) => event.target.dataset.key && press(event.target.dataset.key));
  for (const each of fields) {
    each.addEventListener("input", letter);
    each.addEventListener("focus", () => {
      field = each;
      letter();
    });
  }
  build();
})();
