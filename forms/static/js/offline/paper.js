// With no signal, shows the certificate's provisional figures in place of the server's verdict.
import { provisional } from "./provisional.js";

const panel = document.getElementById("paper");
const form = panel.closest("form");
const norms = JSON.parse(panel.dataset.norms);
const shown = (value) => (value ?? "—").toLocaleString(document.documentElement.lang, { useGrouping: false });

function typedTrain() {
  const typed = Object.fromEntries(new FormData(form));
  const groups = Object.keys(typed)
    .filter((name) => /^groups-\d+-axles$/.test(name))
    .map((name) => ({ axles: typed[name].replace(/\s/g, ""), pressing_tf: typed[name.replace("axles", "pressing_tf")] }));
  return { ...typed, groups: groups.filter((group) => !/^0*$/.test(group.axles)), wagons: typed.wagons && JSON.parse(typed.wagons) };
}

function row(figures) {
  const line = document.createElement("tr");
  for (const name of ["per_axle_tf", "axles", "total_tf"]) line.insertCell().textContent = shown(figures[name]);
  return line;
}

function draw() {
  const found = provisional(typedTrain(), norms);
  for (const figure of form.querySelectorAll("[data-provisional]")) figure.textContent = shown(found?.[figure.dataset.provisional]);
  for (const doubt of form.querySelectorAll("[data-doubt]")) doubt.hidden = doubt.dataset.doubt !== (found ? found.doubt : "incomplete");
  const byGroups = !form.elements.wagons.value;
  const due = {
    attests_cut_outs: byGroups && (!found || found.rows.some((each) => !each.per_axle_tf)),
    attests_medium_mode: byGroups && found?.composite_norm_used,
    attests_all_brakes_on: form.elements.listed_train.checked,
  };
  for (const [name, needed] of Object.entries(due)) form.elements[name].toggleAttribute("data-not-due", !needed);
  panel.querySelector("tbody").replaceChildren(...(found?.rows ?? []).map(row));
}

form.addEventListener("input", draw);
draw();
