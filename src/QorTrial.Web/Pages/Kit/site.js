// A double click posts once. The pause is short, so that a form which downloads a file can be used again.
{
  const posted = new WeakMap();
  document.addEventListener("submit", event => {
    if (event.target.method !== "post") return;
    if (event.timeStamp - (posted.get(event.target) ?? -Infinity) < 2000) event.preventDefault();
    else posted.set(event.target, event.timeStamp);
  });
}

// Browsers print from their own menu too, so a button for it is there only where scripts run.
for (const button of document.querySelectorAll("[data-prints]")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}
