/** A binary heap that gives the entry of least height first. */
export class Queue<Entry extends { height: number }> {
  private readonly entries: Entry[] = [];

  peek(): Entry | undefined {
    return this.entries[0];
  }

  push(entry: Entry): void {
    const { entries } = this;
    let place = entries.length;
    for (; place > 0 && entries[(place - 1) >> 1].height > entry.height; place = (place - 1) >> 1) {
      entries[place] = entries[(place - 1) >> 1];
    }
    entries[place] = entry;
  }

  pop(): Entry | undefined {
    const { entries } = this;
    const [least] = entries;
    const last = entries.pop() as Entry;
    let place = 0;
    for (let child = 1; child < entries.length; place = child, child = 2 * place + 1) {
      if (child + 1 < entries.length && entries[child + 1].height < entries[child].height) child++;
      if (entries[child].height >= last.height) break;
      entries[place] = entries[child];
    }
    if (entries.length > 0) entries[place] = last;
    return least;
  }
}
