// Makes an element like a newer copy of it, changing only what differs. So the focus, the caret, what is
// being typed, the open groups and the scrolling all stay as the user has them.
function morph(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.matches(".refusal")) return; // which is the page's own
  if (old.matches(".plot")) {
    // Its content and its classes are plotly's.
    for (const name of ["style", "aria-label"]) old.setAttribute(name, fresh.getAttribute(name));
    return;
  }
  // A heading that sorts holds a button, which stays for as long as the columns do.
  if (old.matches(".sortable thead") && old.textContent === fresh.textContent) return;

  const theUsers = (name) => name === "open" || name.startsWith("data-own-");
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && !theUsers(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && !theUsers(name)) old.setAttribute(name, value);
  }

  const named = new Map([...old.children].filter((child) => child.id).map((child) => [child.id, child]));
  const nameless = [...old.childNodes].filter((child) => !child.id);
  const pairs = [...fresh.childNodes].map((child) => {
    const twin = child.id ? named.get(child.id) : nameless.shift();
    return [twin?.nodeName === child.nodeName ? twin : null, child];
  });
  const staying = new Set(pairs.map(([twin]) => twin));
  for (const child of [...old.childNodes]) if (!staying.has(child)) child.remove();
  let place = old.firstChild;
  for (const [twin, child] of pairs) {
    if (twin && twin === place) place = place.nextSibling;
    else old.insertBefore(twin ?? child, place);
    if (twin) morph(twin, child);
  }
}
