// Counts and scores the lines of a small chess, with a class for each piece. A king can be taken like any other.
const SIDE = 6;
class Move { constructor(piece, to, taken) { this.piece = piece; this.from = piece.square; this.to = to; this.taken = taken; } }
class Square { piece = null; constructor(file, rank) { this.file = file; this.rank = rank; } }
class Piece {
  constructor(isWhite, square) { this.isWhite = isWhite; this.square = square; square.piece = this; }
  get reach() { return SIDE; }
  addMoves(board, moves) {
    for (const [files, ranks] of this.ways) {
      for (let step = 1; step <= this.reach; step++) {
        const to = board.at(this.square.file + files * step, this.square.rank + ranks * step);
        if (!to || to.piece?.isWhite === this.isWhite) break;
        moves.push(new Move(this, to, to.piece));
        if (to.piece) break;
      }
    }
  }
}
const straight = [[1, 0], [0, 1], [-1, 0], [0, -1]], around = [...straight, [1, 1], [1, -1], [-1, 1], [-1, -1]];
const leaps = [[1, 2], [2, 1], [-1, 2], [-2, 1], [1, -2], [2, -1], [-1, -2], [-2, -1]];
class Rook extends Piece { get ways() { return straight; } get worth() { return 5; } }
class Queen extends Piece { get ways() { return around; } get worth() { return 9; } }
class King extends Queen { get reach() { return 1; } get worth() { return 100; } }
class Knight extends Piece { get ways() { return leaps; } get reach() { return 1; } get worth() { return 3; } }
class Pawn extends Piece {
  get worth() { return 1; }
  addMoves(board, moves) {
    for (let files = -1; files <= 1; files++) {
      const to = board.at(this.square.file + files, this.square.rank + (this.isWhite ? 1 : -1));
      if (to && (files === 0 ? !to.piece : to.piece && to.piece.isWhite !== this.isWhite)) moves.push(new Move(this, to, to.piece));
    }
  }
}
class Board {
  constructor() {
    this.squares = Array.from({ length: SIDE * SIDE }, (_, index) => new Square(index % SIDE, Math.floor(index / SIDE)));
    this.lines = 0;
    [Rook, Knight, Queen, King, Knight, Rook].forEach((Officer, file) => {
      new Officer(true, this.at(file, 0)); new Pawn(true, this.at(file, 1));
      new Officer(false, this.at(file, SIDE - 1)); new Pawn(false, this.at(file, SIDE - 2));
    });
  }
  at(file, rank) { return file < 0 || rank < 0 || file >= SIDE || rank >= SIDE ? null : this.squares[rank * SIDE + file]; }
  make({ piece, from, to }) { from.piece = null; to.piece = piece; piece.square = to; }
  undo({ piece, from, to, taken }) { from.piece = piece; to.piece = taken; piece.square = from; }
  search(isWhite, depth) {
    if (depth === 0) { this.lines++; return 0; }
    const moves = [];
    for (const { piece } of this.squares) if (piece && piece.isWhite === isWhite) piece.addMoves(this, moves);
    let best = -1000;
    for (const move of moves) {
      this.make(move);
      best = Math.max(best, (move.taken ? move.taken.worth : 0) - this.search(!isWhite, depth - 1));
      this.undo(move);
    }
    return best;
  }
}
const board = new Board();
print(board.search(true, 6), board.lines);
