// The names that a JavaScript program finds in the package.

function methodsOf(object, prefix = '') {
  const prototype = Object.getPrototypeOf(object);
  const names = [
    ...Object.keys(object),
    ...(prototype === Object.prototype ? [] : Object.getOwnPropertyNames(prototype)),
  ];
  return names
    .filter((name) => name !== 'constructor')
    .flatMap((name) =>
      typeof object[name] === 'function' ? prefix + name : methodsOf(object[name] ?? {}, `${name}.`),
    );
}

export async function observeClient(checkout) {
  const exported = await checkout.importPackage();
  return { exports: Object.keys(exported), methods: methodsOf(new exported.Flightgraph({ env: {} })) };
}
