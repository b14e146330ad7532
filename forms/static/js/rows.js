// Adds and removes the rows of a list of fields, numbering them as the server will.
const ATTRIBUTES = ["name", "id", "for", "aria-describedby"];

function renumber(list) {
  const prefix = new RegExp(`^${list.dataset.rows}-\\d+`);
  [...list.querySelectorAll(":scope > [data-row]")].forEach((row, index) => {
    for (const element of row.querySelectorAll("*")) {
      for (const name of ATTRIBUTES.filter((each) => element.hasAttribute(each))) {
        element.setAttribute(name, element.getAttribute(name).replace(prefix, `${list.dataset.rows}-${index}`));
      }
    }
  });
  list.dispatchEvent(new Event("input", { bubbles: true }));
}

function blank(row) {
  for (const field of row.querySelectorAll("input, select, textarea")) {
    if (field.type === "checkbox") field.checked = false;
    else field.value = "";
  }
  for (const region of row.querySelectorAll("[data-region]")) region.replaceChildren();
  return row;
}

document.addEventListener("click", (event) => {
  const adder = event.target.closest("[data-add-row]");
  const remover = event.target.closest("[data-remove-row]");
  const inserter = event.target.closest("[data-insert-row]");
  if (adder) {
    const list = adder.form.querySelector(`[data-rows="${adder.dataset.addRow}"]`);
    const rows = list.querySelectorAll(":scope > [data-row]");
    if (rows.length >= Number(list.dataset.most)) return;
    const row = blank(rows[rows.length - 1].cloneNode(true));
    rows[rows.length - 1].after(row);
    renumber(list);
    row.querySelector("input:not([type=hidden]), select, textarea").focus();
  } else if (inserter) {
    const row = inserter.closest("[data-row]");
    const list = row.parentElement;
    if (list.children.length >= Number(list.dataset.most)) return;
    row.after(blank(row.cloneNode(true)));
    renumber(list);
    row.nextElementSibling.querySelector("input, select").focus();
  } else if (remover) {
    const row = remover.closest("[data-row]");
    const list = row.parentElement;
    if (list.querySelectorAll(":scope > [data-row]").length > 1) row.remove();
    else blank(row);
    renumber(list);
  }
});
