/** Lets only the newest of several asynchronous tasks deliver its result. */
export class Latest {
  #claims = 0;

  /** Supersedes every earlier task. The function says whether the caller's is still the newest. */
  claim(): () => boolean {
    const claim = ++this.#claims;
    return () => claim === this.#claims;
  }
}
