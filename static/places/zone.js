// A new venue is most likely where its installer is.
const choice = document.querySelector("form[data-fresh] [name=timezone]");
const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
if (choice && [...choice.options].some(({ value }) => value === here)) choice.value = here;
