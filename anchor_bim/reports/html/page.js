// Shows one connection at a time, and sorts, filters and prints the table. Without it the page reads top to bottom.
// The class is set before the body arrives, so that what it hides is never laid out.
document.documentElement.classList.add("scripted");
addEventListener("DOMContentLoaded", () => {
  "use strict";
  const one = (selector, root = document) => root.querySelector(selector);
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const table = one("#schedule"), nav = one("nav");
  let viewer = null, visits = 0, openedForPrint = [];

  async function unpack(article) {
    const packed = article.dataset.packed;
    if (!packed) return;
    const bytes = Uint8Array.from(atob(packed), (sign) => sign.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    const markup = await new Response(stream).text();
    if (!article.dataset.packed) return;
    article.innerHTML = markup;
    delete article.dataset.packed;
  }

  function showSolid(article) {
    viewer?.dispose();
    const place = article && one(".viewer", article);
    viewer = place && AnchorViewer.mount(place);
    viewer?.show(JSON.parse(one(".scene", article).textContent));
  }

  addEventListener("beforeprint", () => {
    openedForPrint = all("details:not([open])");
    openedForPrint.forEach((details) => (details.open = true));
    const notice = one("#packed");
    if (notice) notice.hidden = !one("article[data-packed]:not(.unlisted)");
  });
  addEventListener("afterprint", () => openedForPrint.forEach((details) => (details.open = false)));
  if (!table) {
    one("article")?.classList.add("shown");
    return showSolid(one("article"));
  }

  const body = table.tBodies[0];
  const listed = () => [...body.rows].filter((row) => !row.hidden);
  const articleOf = (row) => document.getElementById(row.dataset.target);

  // Laying out thousands of rows takes seconds, so they are added as the table scrolls.
  const batch = Number(table.dataset.batch), pane = table.parentElement;
  let reach = batch;
  const reveal = () => listed().forEach((row, place) => row.classList.toggle("later", place >= reach));
  function rewind() {
    reach = batch;
    reveal();
    pane.scrollTop = 0;
  }
  pane.addEventListener("scroll", () => {
    if (pane.scrollTop + 2 * pane.clientHeight < pane.scrollHeight || reach >= body.rows.length) return;
    reach += batch;
    reveal();
  });

  async function route() {
    const visit = ++visits, last = one("article.shown");
    const article = /^#c\d+$/.test(location.hash) ? one(location.hash) : null;
    if (article) await unpack(article);
    if (visit !== visits) return;
    last?.classList.remove("shown");
    article?.classList.add("shown");
    document.body.classList.toggle("opened", Boolean(article));
    nav.hidden = !article;
    showSolid(article);
    if (!article) return last && one(`a[href="#${last.id}"]`, table).focus();
    const targets = listed().map((row) => row.dataset.target), place = targets.indexOf(article.id);
    for (const [link, target] of [[one("#previous"), targets[place - 1]], [one("#next"), targets[place + 1]]]) {
      if (target) link.href = `#${target}`;
      else link.removeAttribute("href");
    }
    scrollTo(0, 0);
  }

  function filter() {
    const words = one("#search").value.toLowerCase().split(/\s+/);
    const statuses = all(".tools :checked").map((box) => box.value);
    const marks = new Map(all(".key-plan a").map((mark) => [mark.getAttribute("href").slice(1), mark]));
    for (const row of body.rows) {
      const text = `${row.cells[1].textContent} ${row.cells[4].textContent} ${row.dataset.names}`.toLowerCase();
      row.hidden = !statuses.includes(row.dataset.status) || !words.every((word) => text.includes(word));
      articleOf(row).classList.toggle("unlisted", row.hidden);
      marks.get(row.dataset.target)?.classList.toggle("unlisted", row.hidden);
    }
    one("#no-match").hidden = listed().length > 0;
    rewind();
  }

  function sort(heading) {
    const sense = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    all("th", table).forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sense > 0 ? "ascending" : "descending");
    const words = new Intl.Collator(document.documentElement.lang, { numeric: true });
    const keyed = [...body.rows].map((row) => {
      const text = row.cells[heading.cellIndex].textContent;
      return { row, text, size: heading.matches(".number") ? parseFloat(text.replace(/[,>]/g, "")) : 0 };
    });
    // Rows with no figure go last, whichever way the column is sorted.
    keyed.sort((a, b) => isNaN(a.size) - isNaN(b.size) || sense * (a.size - b.size || words.compare(a.text, b.text)));
    body.replaceChildren(...keyed.map(({ row }) => row));
    rewind();
  }

  // Setting the hash, rather than following the link, also works in a frame that has no address.
  document.addEventListener("click", (event) => {
    const target = event.target.closest("a[href^='#']")?.getAttribute("href");
    if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    location.hash = target;
  });
  all("th", table).forEach((heading) => heading.addEventListener("click", () => sort(heading)));
  one(".tools").addEventListener("input", filter);
  one("#print").addEventListener("click", async () => {
    await Promise.all(listed().map(articleOf).map(unpack));
    print();
  });
  one(".tools").hidden = false;
  addEventListener("hashchange", route);
  route();
});
