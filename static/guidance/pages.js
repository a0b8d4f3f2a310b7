// The curator's pages: ask before what cannot be undone, and keep the preview in step with its form.
document.addEventListener("click", (event) => {
  const question = event.target.closest("[data-confirm]")?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});
document.addEventListener("change", (event) => event.target.closest("[data-submit-on-change]")?.requestSubmit());
