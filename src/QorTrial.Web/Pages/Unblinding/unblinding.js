// Some browsers keep a page in memory for Back, even one that they were told not to store. An arm must not come back.
addEventListener("pagehide", () => {
  for (const secret of document.querySelectorAll("[data-shown-once]")) secret.textContent = secret.dataset.shownOnce;
});
