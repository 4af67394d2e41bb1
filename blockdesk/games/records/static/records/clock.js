// The fast clock's "Fill the screen". An iPhone has no such thing, and so gets no button.
(() => {
  "use strict";
  const button = document.getElementById("fill");
  button.hidden = !document.fullscreenEnabled;
  button.addEventListener("click", () => document.documentElement.requestFullscreen());
  document.querySelector(".clock-face").addEventListener("click", () => document.fullscreenElement && document.exitFullscreen());
})();
