// A form marked data-carry-on asks for the next step of long work. After a failure, its button still does.
const form = document.querySelector("form[data-carry-on]");

if (form) {
  const button = form.querySelector("button");
  button.disabled = true;
  fetch(form.action, { method: "POST", body: new FormData(form) })
    .then((response) => (response.ok ? location.reload() : Promise.reject()))
    .catch(() => (button.disabled = false));
}
