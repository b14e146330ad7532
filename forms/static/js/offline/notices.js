// The device's own messages, in the look of the server's.
export function notify(name, tone, words, place = document.getElementById("device-notices")) {
  withdraw(name, place);
  const notice = document.querySelector(`#notice-shapes [data-tone=${tone}]`).content.firstElementChild.cloneNode(true);
  notice.dataset.deviceNotice = name;
  notice.lastElementChild.textContent = words;
  place.append(notice);
  return notice;
}

export function withdraw(name, place = document) {
  place.querySelector(`[data-device-notice="${name}"]`)?.remove();
}
