// What is wrong with the layout of the open page, with every folded section unfolded.
(() => {
    const faults = [];
    document.querySelectorAll("details").forEach(section => section.open = true);
    const root = document.documentElement;
    if (root.scrollWidth > root.clientWidth) {
        faults.push(`the page is ${root.scrollWidth} wide in a window of ${root.clientWidth}`);
    }
    const slack = 1; // a text's box is a little larger than its ink
    for (const picture of document.querySelectorAll("figure > svg")) {
        const name = picture.getAttribute("aria-label");
        const frame = picture.getBoundingClientRect();
        const labels = [...picture.querySelectorAll("text")].filter(text => text.textContent)
            .map(text => ({words: text.textContent, box: text.getBoundingClientRect()}));
        labels.forEach(({words, box}, position) => {
            if (box.left < frame.left - slack || box.right > frame.right + slack ||
                box.top < frame.top - slack || box.bottom > frame.bottom + slack) {
                faults.push(`${name}: "${words}" is clipped`);
            }
            for (const other of labels.slice(0, position)) {
                if (Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left) > slack &&
                    Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top) > slack) {
                    faults.push(`${name}: "${words}" overlaps "${other.words}"`);
                }
            }
        });
    }
    return faults;
})()
