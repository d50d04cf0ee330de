/** Takes the web browser's place. Gives a function that lists the links which were opened. */
export async function standInBrowser(thunderbird) {
  await thunderbird.run(() => {
    mainWindow.opened = [];
    const service = {
      QueryInterface: ChromeUtils.generateQI(["nsIExternalProtocolService"]),
      loadURI: (uri) => mainWindow.opened.push(uri.spec),
      isExposedProtocol: (scheme) => !/^https?$/.test(scheme),
      externalProtocolHandlerExists: () => true,
    };
    const registrar = Components.manager.QueryInterface(Ci.nsIComponentRegistrar);
    const contract = "@mozilla.org/uriloader/external-protocol-service;1";
    registrar.registerFactory(Services.uuid.generateUUID(), "", contract, {
      createInstance: (id) => service.QueryInterface(id),
    });
  });
  return () => thunderbird.run(() => mainWindow.opened);
}
