// Looks after an unattended screen: warns when it is left, resets it, and keeps it off error pages.
(() => {
  "use strict";
  const HOME = "/exhibit/";
  const dialog = document.getElementById("idle");
  const invitation = document.getElementById("invitation");
  const wayOut = document.querySelector("[data-way-out]")?.getAttribute("href") || HOME;
  if (document.body.dataset.exit) document.body.dataset.exit = wayOut;

  // The browser's own error page has no way back, so no page is left for one while the server is down.
  async function serverAnswers() {
    try {
      return (await fetch("/healthz", { cache: "no-store" })).ok;
    } catch {
      return false;
    }
  }

  async function go(address) {
    while (!(await serverAnswers())) await new Promise((resume) => setTimeout(resume, 3000));
    location.replace(address);
  }

  let sending = false;
  async function send(form, button) {
    if (sending) return;
    sending = true;
    try {
      const action = button?.getAttribute("formaction") || form.getAttribute("action");
      const response = await fetch(action, { method: "POST", body: new URLSearchParams(new FormData(form)) });
      if (response.ok && !response.redirected) return form.submit();
      await go(response.ok ? response.url : wayOut);
    } catch {
      await go(wayOut);
    }
  }

  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (form.matches("[data-act]") || !(form.hasAttribute("action") || event.submitter?.hasAttribute("formaction"))) return;
    event.preventDefault();
    send(form, event.submitter);
  });

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]:not([href^='#'])");
    if (link) {
      event.preventDefault();
      go(link.href);
    } else if (invitation && !event.target.closest("button, .phone-code")) send(invitation);
  });

  // A long press offers menus that lead out of the exhibit.
  for (const name of ["contextmenu", "dragstart"]) document.addEventListener(name, (event) => event.preventDefault());

  if (invitation) {
    try {
      localStorage.clear();
      sessionStorage.clear();
    } catch {
      // A browser that keeps nothing has nothing to forget.
    }
  }

  if (!dialog) return;
  const idle = Number(dialog.dataset.idle), warning = Number(dialog.dataset.warning);
  let touched = Date.now();
  for (const name of ["pointerdown", "click", "keydown", "wheel", "input", "cancel"]) {
    document.addEventListener(name, () => (touched = Date.now()), { capture: true, passive: true });
  }
  dialog.addEventListener("click", () => dialog.close());
  const watch = setInterval(() => {
    const left = Math.ceil(idle + warning - (Date.now() - touched) / 1000);
    if (left > warning) return;
    dialog.querySelector("[data-count]").textContent = Math.max(0, left);
    if (!dialog.open) dialog.showModal();
    if (left > 0) return;
    clearInterval(watch);
    document.dispatchEvent(new CustomEvent("blockdesk:reset"));
    go(wayOut);
  }, 500);
})();
