// Writes the visitor's name on the order. It is in no form, so it never leaves the page.
(() => {
  "use strict";
  const part = (id) => document.getElementById(id);
  const souvenir = part("souvenir"), name = part("operator");
  const sign = () => (souvenir.querySelector(".blank-operator .fill").textContent = name.value);
  name.addEventListener("input", sign);

  function forget() {
    name.value = "";
    sign();
  }
  addEventListener("pagehide", forget);
  document.addEventListener("blockdesk:reset", forget);

  function enlarge(large) {
    souvenir.classList.toggle("large", large);
    part(large ? "shrink" : "enlarge").focus();
  }
  part("enlarge").addEventListener("click", () => enlarge(true));
  part("shrink").addEventListener("click", () => enlarge(false));

  part("print")?.addEventListener("click", (event) => {
    print();
    if (!souvenir.hasAttribute("data-one-copy")) return;
    event.target.disabled = true; // or one child empties the printer
    part("printed").textContent = "Your order is on its way to the printer.";
  });
})();
