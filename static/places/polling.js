/** Runs `work` now and then `seconds` after each run, and shows a failure in `notice` until the next success. */
export async function poll(work, seconds, notice) {
  try {
    await work();
    notice.hidden = true;
  } catch (error) {
    Object.assign(notice, { textContent: error.message, hidden: false });
  }
  setTimeout(poll, seconds * 1000, work, seconds, notice);
}
