// Lists the tests that this person began here and has not signed: the server may not know of them.
import { element } from "../elements.js";
import { recall, remember } from "../offline/device.js";
import { keepPagesAfresh, keptTests } from "./storage.js";

const section = document.getElementById("on-device");
const tests = keptTests(section.dataset.person).filter((test) => test.entries.length && !test.signing);
section.hidden = !tests.length;
section.querySelector("ul").append(...tests.map((test) => element("li", {}, element("a", { href: test.address }, element("strong", {}, test.title)))));

function followTrains() {
  const { versions } = document.querySelector("[data-versions]").dataset;
  if ((recall("trains") ?? "") === versions) return;
  remember("trains", versions);
  keepPagesAfresh();
}

document.addEventListener("regions-updated", followTrains);
followTrains();
