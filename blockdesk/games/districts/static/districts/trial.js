// "Try a day": the server streams a line of JSON for each step, and last the outcome.
"use strict";

document.querySelector("form.trial")?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  const [button, bar, outcome] = ["button", "progress", "[role=status]"].map((part) => form.querySelector(part));
  button.disabled = true;
  bar.hidden = false;
  bar.value = 0;
  outcome.textContent = "The robots are at work…";
  let html = null;
  try {
    const response = await fetch(form.action, { method: "POST", body: new FormData(form) });
    const reader = response.body.getReader();
    const decoder = new TextDecoder();
    let rest = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = (rest + decoder.decode(chunk.value, { stream: true })).split("\n");
      rest = lines.pop();
      for (const news of lines.map((line) => JSON.parse(line))) {
        bar.value = news.done ?? 1;
        html = news.html ?? html;
      }
    }
  } catch {
    // Told below, as is an answer that ends early.
  }
  if (html === null) outcome.textContent = "The server did not finish the day. Load the page again and retry.";
  else outcome.innerHTML = html;
  button.disabled = false;
});
