// Builds elements. Text always goes in as text.
export function element(tag, properties = {}, ...children) {
  const { dataset, ...others } = properties;
  const made = Object.assign(document.createElement(tag), others);
  for (const [name, value] of Object.entries(dataset ?? {})) if (value !== undefined && value !== null) made.dataset[name] = value;
  made.append(...children);
  return made;
}

export const partsOf = (root) => Object.fromEntries([...root.querySelectorAll("[data-part]")].map((part) => [part.dataset.part, part]));
