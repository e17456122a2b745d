// `addDiscount` comes from the Rust host. Each rule gives the cents to take off a cart.
addDiscount("three for two", cart => subtotal(cart.map(item => ({ ...item, count: Math.floor(item.count / 3) }))));
addDiscount("5% over 50.00", cart => (subtotal(cart) > 5000 ? Math.round(subtotal(cart) * 0.05) : 0));
