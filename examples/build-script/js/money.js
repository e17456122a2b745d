function subtotal(cart) {
    return cart.reduce((cents, item) => cents + item.cents * item.count, 0);
}
