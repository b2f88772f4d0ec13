// What the browser remembers. If it forbids storage, things last until the page is left.

const memory = new Map();

export function recall(key, otherwise) {
  try {
    return JSON.parse(localStorage.getItem(`infill.${key}`)) ?? memory.get(key) ?? otherwise;
  } catch {
    return memory.get(key) ?? otherwise;
  }
}

export function keep(key, value) {
  try {
    localStorage.removeItem(`infill.${key}`);
    localStorage.setItem(`infill.${key}`, JSON.stringify(value));
    memory.delete(key);
  } catch {
    memory.set(key, value);
  }
}
