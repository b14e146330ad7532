// Whether the server answers. navigator.onLine knows only of the radio, so every request reports here.
const page = document.documentElement;

export const hasSignal = () => page.dataset.signal !== "none";

// Takes the server's response, or null where none came.
export function noteSignal(response) {
  const serverMs = Number(response?.headers.get("X-Server-Time"));
  try {
    if (serverMs) localStorage.setItem("device:clock-offset", serverMs - Date.now());
  } catch {
    // With no room, the last known error of the clock will do.
  }
  if (Boolean(serverMs) === hasSignal()) return;
  page.dataset.signal = serverMs ? "" : "none";
  document.dispatchEvent(new Event("signal-changed"));
}

export async function ask(address, options = {}) {
  try {
    const response = await fetch(address, { signal: AbortSignal.timeout(10000), ...options });
    noteSignal(response);
    return response;
  } catch (error) {
    noteSignal(null);
    throw error;
  }
}

addEventListener("offline", () => noteSignal(null));
