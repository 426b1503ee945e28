// Copying a selected table gives a word processor a real table, and needs neither HTTPS nor a permission.
for (const button of document.querySelectorAll("[data-copy-table]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    const range = document.createRange();
    const card = button.closest(".manuscript");
    range.setStartBefore(card.querySelector("table"));
    range.setEndAfter(card.lastElementChild);
    getSelection().removeAllRanges();
    getSelection().addRange(range);
    button.firstChild.textContent = document.execCommand("copy") ? "Copied" : "Selected";
    setTimeout(() => (button.firstChild.textContent = "Copy"), 2000);
  });
}
