console.log("effect ran");
