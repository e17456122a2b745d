// Keeps `count` objects of three fields alive, in a list that needs no array.
class Link {
  constructor(key, value, next) {
    this.key = key;
    this.value = value;
    this.next = next;
  }
}

let head = null;
for (let index = 0; index < count; index++) head = new Link(index, index / 2, head);
let length = 0;
for (let link = head; link; link = link.next) length++;
if (length !== count) throw new Error("links were lost");
