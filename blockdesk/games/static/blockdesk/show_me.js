// While "Show me" is on, the key that the waiting line means is ringed and kept in sight.
import { findKey } from "./finding.js";

const STORED_AS = "blockdesk.show-me";
const button = document.getElementById("show-me");
let shown = "", due = 0;
let opened = null; // a drawer that was opened to show a key, and is shut again afterwards

function point() {
  const line = document.querySelector("[data-next]")?.dataset.next;
  const key = button.getAttribute("aria-pressed") === "true" && line ? findKey(line)?.control : null;
  for (const old of document.querySelectorAll("[data-shown]")) if (old !== key) old.removeAttribute("data-shown");
  key?.setAttribute("data-shown", "");
  const now = key ? `${line} ${key.id}` : "";
  if (opened && !opened.contains(key ?? null)) {
    opened.open = false;
    opened = null;
    if (!key) document.querySelector("[data-part-of-desk='window']")?.scrollIntoView({ block: "nearest" });
  }
  if (key && now !== shown) {
    opened = key.closest("details:not([open])") ?? opened;
    if (opened) opened.open = true;
    key.scrollIntoView({ block: "nearest" });
  }
  shown = now;
  return key;
}

function turn(on) {
  button.setAttribute("aria-pressed", on);
  try {
    sessionStorage.setItem(STORED_AS, on);
  } catch {
    // It still holds until the page is left.
  }
  return point();
}

function wanted() {
  try {
    return sessionStorage.getItem(STORED_AS) === "true";
  } catch {
    return false;
  }
}

// The host's page has no waiting line. A lesson hides it, and does its own pointing.
if (button?.offsetParent) {
  button.addEventListener("click", () => turn(button.getAttribute("aria-pressed") !== "true")?.focus({ preventScroll: true }));
  // A push redraws keys without their ring, and choosing a train changes what they play.
  for (const type of ["blockdesk:panel", "click", "change"]) {
    document.addEventListener(type, () => {
      cancelAnimationFrame(due);
      due = requestAnimationFrame(point);
    });
  }
  const asked = location.hash === "#show-me-how";
  if (asked) history.replaceState(null, "", location.pathname);
  turn(asked || wanted());
}
