// Saves each answer as it is given, in order. One that fails here goes with the page's own post.
for (const form of document.querySelectorAll("form[data-draft]")) {
  let saved = Promise.resolve();
  const send = body => fetch(form.action, { method: "POST", body, keepalive: true }).catch(() => {});
  const answerAt = control => {
    const body = new URLSearchParams({ go: "save", shownAt: form.elements.shownAt.value });
    for (const part of control.closest(".ask").querySelectorAll("[name]:not(button)")) {
      if (part.checked || !["radio", "checkbox"].includes(part.type)) body.append(part.name, part.value);
    }
    return body;
  };

  const save = ({ target }) => {
    const body = answerAt(target);
    saved = saved.then(() => leaving || send(body));
  };
  form.addEventListener("change", save);

  // A tap on a slider's handle where it rests gives an answer, and no change.
  form.addEventListener("click", event => { if (event.target.type === "range") save(event); });

  // A text that is still being typed has not changed yet, as far as the browser is concerned.
  let typing = null;
  form.addEventListener("input", ({ target }) => { typing = target; });
  document.addEventListener("visibilitychange", () => {
    if (document.hidden && typing && !leaving) send(answerAt(typing));
  });

  // The page's post has every answer, and an older one must not follow it.
  let leaving = false;
  form.addEventListener("submit", () => { leaving = true; });
  addEventListener("pageshow", () => { leaving = false; });
}
