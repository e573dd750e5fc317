# After `npm run build`, `npx electron-builder` makes the installers of the system it runs on.
appId: org.isogal.Isogal
productName: Isogal
copyright: Copyright © The Isogal authors
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: assets
icon: assets/icon.png
extraMetadata:
  # Lets a Linux desktop match the window with its launcher.
  desktopName: isogal-desktop.desktop
files:
  - dist/**
  - assets/icon.png
  - '!node_modules/better-sqlite3-node20/**'
  - '!node_modules/better-sqlite3/{deps,src}/**'
extraResources:
  - LICENSE
  - THIRD-PARTY-NOTICES.md
  - from: dist/third-party-licences.txt
    to: third-party-licences.txt
# Unpacked files are still named by their paths inside the archive, and Electron redirects the
# reading. That is how the working processes find their packages.
asarUnpack:
  - '**/*.node'
  - '**/*.wasm'
  - dist/*-process.js
# better-sqlite3 comes with Node-API builds for every system.
npmRebuild: false
publish: null
fileAssociations:
  - ext: isogal
    name: Isogal project
    description: Isogal project
    mimeType: application/x-isogal
    role: Editor
    rank: Owner
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Setting fuses breaks the signature without which an arm64 Mac runs nothing.
  resetAdHocDarwinSignature: true
win:
  target: nsis
nsis:
  oneClick: false
  # File associations need an installation for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true
mac:
  category: public.app-category.education
  target:
    - target: dmg
      arch: [arm64, x64]
linux:
  # `isogal` is the command line, which npm installs.
  executableName: isogal-desktop
  syncDesktopName: true
  category: Science;Geoscience
  synopsis: Gravity interpretation
  maintainer: The Isogal authors
  # Only the deb registers the association; an AppImage installs nothing.
  target: [AppImage, deb]
