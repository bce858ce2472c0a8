// What every page's script needs: its words, the server, and the screen reader.
const words = JSON.parse(document.body.dataset.words);

export const say = (key, values = {}) => words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
export const rounded = (points) => Math.round(100 * points) / 100;
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

export function announce(text) {
  const announcer = document.getElementById("announcer");
  // The same words twice are no change, and would not be spoken.
  announcer.textContent = announcer.textContent === text ? `${text}\u00a0` : text;
}

// With answers it posts them and gives JSON, else it gives text. An error's message is fit to show.
export async function request(path, answers) {
  const post = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify({ answers }) };
  let message;
  try {
    const response = await fetch(document.body.dataset.root + path, answers && post);
    if (response.ok) return await (answers ? response.json() : response.text());
    message = (await response.json()).error;
  } catch {
    // No connection, or a proxy's own error page.
  }
  throw new Error(message ?? say("offline"));
}
