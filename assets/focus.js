// Keeps a keyboard user's place when the page, or the button that they pressed, is replaced.
(() => {
  const toThePage = () => document.getElementById("page").focus({ preventScroll: true });
  let isByKeyboard = false;

  document.addEventListener("keydown", () => (isByKeyboard = true), { capture: true });
  document.addEventListener("pointerdown", () => (isByKeyboard = false), { capture: true });
  document.addEventListener("click", ({ target }) => isByKeyboard && target.closest(".sidebar a") && toThePage());

  // An answer's buttons come first in the page, so from its top they are a few presses away.
  const keep = () => setTimeout(() => isByKeyboard && document.activeElement === document.body && toThePage(), 100);

  callcentre.focus = { keep, toThePage };
})();
