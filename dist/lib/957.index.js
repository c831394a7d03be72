"use strict";exports.id=957,exports.ids=[957],exports.modules={8957:((D,l,t)=>{t.r(l),t.d(l,{addExplore:()=>O});var o=t(6569),i=t(5600),d=t(1245),c=t(5594),p=t(4299),m=t(3136);const E=2e3;function u(r){const[a,...h]=n();return a?new Promise(f=>{const _=(0,m.pathToFileURL)(r).href,v=(0,p.spawn)(a,[...h,_],{stdio:"ignore",detached:!0}),M=g=>{clearTimeout(y),v.unref(),f(g)},y=setTimeout(()=>M(!0),E);v.on("error",()=>M(!1)),v.on("exit",g=>M(g===0))}):Promise.resolve(!1)}function n(){const{BROWSER:r,DISPLAY:a,WAYLAND_DISPLAY:h}=process.env;return r?[r]:process.platform==="darwin"?["open"]:process.platform==="win32"?["rundll32","url.dll,FileProtocolHandler"]:a||h?["xdg-open"]:[]}var e=t(776),s=t(1028);function O(r){(0,e.G5)(r,"explore","try patterns and roles in a browser, offline",["explore","explore --catalog pinned --output site/index.html"]).option("-o, --output <file>","write the page to a file, and do not open it").action(P)}async function P(r){const a=await(0,e.xn)(r),h=(0,d.X)({script:"explorer",title:"Azure wildcard explorer \xB7 Overreach",withoutScript:"The explorer needs JavaScript.",data:(0,i.fn)(a,a.info)}),f=r.output??(0,o.A)("explorer.html");(0,s.Ic)(h,f),f!=="-"&&(0,s.N4)(`wrote ${f}. ${(0,c.WP)(a)}`),r.output===void 0&&!await u(f)&&(0,s.N4)("no browser could be opened; open that file in one")}}),776:((D,l,t)=>{t.d(l,{G5:()=>p,Yq:()=>m,rD:()=>E,xn:()=>u});var o=t(8179),i=t(4073),d=t(3549),c=t(1028);function p(n,e,s,O){const P=O.map(r=>`  overreach ${r}`).join(`
`);return n.command(e).description(s).option("--catalog <catalog>","bundled, pinned, latest or a file").addHelpText("after",`
Example${O.length>1?"s":""}:
${P}`)}function m(n,e,s){return new o.c$(n,e).choices(s).default(s[0])}function E(n){if(/^\d{1,15}$/.test(n))return Number(n);throw new o.Di("It must be a whole number.")}async function u(n){return(0,i.ak)(n.catalog??(await(0,d.Z)(process.cwd(),void 0)).catalog,c.N4)}}),1028:((D,l,t)=>{t.d(l,{Ic:()=>p,MF:()=>E,N4:()=>m});var o=t(4193),i=t(8140),d=t(1670),c=t(639);function p(n,e){e===void 0||e==="-"?(0,c.M)("stdout",n):(0,i.v)(e,n)}function m(n){(0,c.M)("stderr",`note: ${(0,d.g$)(n)}
`)}async function E(){return u()?(await t.e(336).then(t.t.bind(t,7336,23))).default.createColors(!0):o.t}function u(){const{NO_COLOR:n,FORCE_COLOR:e,TERM:s}=process.env;return n?!1:e?e!=="0":(0,c.Z)(1)&&process.stdout.isTTY===!0&&s!=="dumb"}}),1245:((D,l,t)=>{t.d(l,{X:()=>E});var o=t(7598),i=t.n(o),d=t(8522),c=t.n(d),p=t(8140),m=t(755);function E({script:e,title:s,withoutScript:O,data:P}){const[r,a]=[u(`${e}.js`),u("style.css")],h=["default-src 'none'",`script-src ${n(r)}`,`style-src ${n(a)}`,"img-src data:","base-uri 'none'","form-action 'none'","require-trusted-types-for 'script'"],f=(0,d.deflateSync)(JSON.stringify(P),{level:9}).toString("base64");return`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${h.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${s}</title>
<link rel="icon" href="data:,">
<style>${a}</style>
</head>
<body>
<noscript><p class="banner">${O}</p></noscript>
<script id="data" type="application/octet-stream">${f}<\/script>
<script type="module">${r}<\/script>
</body>
</html>
`}function u(e){return(0,p.y)((0,m.A)(`dist/pages/${e}`)).replace(/\r\n?/g,`
`)}function n(e){return`'sha256-${(0,o.createHash)("sha256").update(e).digest("base64")}'`}}),4193:((D,l,t)=>{t.d(l,{t:()=>i});const o=d=>d,i={bold:o,dim:o,red:o,yellow:o,blue:o,cyan:o,green:o}})};
