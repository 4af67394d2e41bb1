// Remembers a form's fields as they are typed, so that a closed tab or a stopped server loses nothing.
"use strict";

// Storage may be switched off or full; the form works without it.
const attempt = (action) => {
  try {
    return action();
  } catch {
    return null;
  }
};

// A redirect is the server's word that the form last sent was saved.
attempt(() => {
  const redirected = performance.getEntriesByType("navigation")[0].redirectCount > 0;
  if (redirected) localStorage.removeItem(sessionStorage.getItem("blockdesk sent"));
  sessionStorage.removeItem("blockdesk sent");
});

for (const form of document.querySelectorAll("form[data-memory]")) {
  const key = `blockdesk ${location.pathname}${location.search}`;
  const fields = [...form.elements].filter((field) => field.name && !["hidden", "file", "submit"].includes(field.type));
  const property = (field) => (field.type === "checkbox" ? "checked" : "value");
  const values = () => Object.fromEntries(fields.map((field) => [field.name, field[property(field)]]));
  const notice = form.querySelector("[data-restored]");

  const remember = () =>
    attempt(() => localStorage.setItem(key, JSON.stringify({ memory: form.dataset.memory, values: values() })));

  const kept = attempt(() => JSON.parse(localStorage.getItem(key)));
  if (form.hasAttribute("data-posted")) {
    remember();
  } else if (kept?.memory === form.dataset.memory && JSON.stringify(kept.values) !== JSON.stringify(values())) {
    for (const field of fields) {
      if (field.name in kept.values) field[property(field)] = kept.values[field.name];
    }
    notice.hidden = false;
  } else {
    attempt(() => localStorage.removeItem(key));
  }

  form.addEventListener("input", remember);
  document.addEventListener("submit", () => attempt(() => sessionStorage.setItem("blockdesk sent", key)));
  notice.querySelector("button").addEventListener("click", () => {
    attempt(() => localStorage.removeItem(key));
    form.reset();
    notice.hidden = true;
  });
  form.querySelector("[aria-invalid=true]")?.focus();
}

document.querySelector("[data-print]")?.addEventListener("click", () => window.print());

// Selects the text that a message quotes, since a box of pasted cells shows no cell names.
const quoted = document.querySelector(".import-form [role=alert]")?.textContent.match(/"([^"]+)" (is not|can be)/)?.[1];
const box = document.querySelector(".import-form textarea");
if (quoted && box.value.split(quoted).length === 2) {
  const at = box.value.indexOf(quoted);
  box.setSelectionRange(at, at + quoted.length);
  box.focus({ preventScroll: true });
}
