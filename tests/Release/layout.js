// Appended to a page by Browser.Tests.ps1. It lists what a reader would see go wrong.
const faults = [];
for (const svg of document.querySelectorAll('svg')) {
  const frame = svg.getBoundingClientRect();
  const texts = [...svg.querySelectorAll('text')].filter(text => text.textContent.trim()).map(text => [text.textContent, text.getBoundingClientRect()]);
  texts.forEach(([words, box], i) => {
    if (box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom) faults.push(`clipped: ${words}`);
    for (const [others, other] of texts.slice(i + 1)) {
      const across = Math.min(box.right, other.right) - Math.max(box.left, other.left);
      const down = Math.min(box.bottom, other.bottom) - Math.max(box.top, other.top);
      if (across > 1 && down > 2) faults.push(`overlap: ${words} and ${others}`);
    }
  });
}
if (document.querySelector('section') && document.documentElement.scrollWidth > innerWidth) faults.push('the page scrolls sideways');
const scrolls = [...document.querySelectorAll('figure, .table')].some(box => box.scrollWidth > box.clientWidth);
if (innerWidth > 1000 && scrolls) faults.push('a part runs off the edge');
if (document.querySelector('b, img, a, link, iframe') || document.scripts.length > 1) faults.push('markup got in');
if (performance.getEntriesByType('resource').length) faults.push('something was fetched');
const result = document.body.appendChild(document.createElement('pre'));
result.id = 'result';
const inks = [...new Set([...document.querySelectorAll('svg text')].map(text => getComputedStyle(text).fill))];
result.textContent = JSON.stringify({ faults, inks, pictures: document.querySelectorAll('svg').length, text: document.body.innerText });
