"use strict";exports.id=574,exports.ids=[574],exports.modules={1245:((B,m,r)=>{r.d(m,{X:()=>g});var h=r(7598),u=r.n(h),p=r(8522),I=r.n(p),$=r(8140),v=r(755);function g({script:f,title:O,withoutScript:D,data:R}){const[E,M]=[y(`${f}.js`),y("style.css")],x=["default-src 'none'",`script-src ${c(E)}`,`style-src ${c(M)}`,"img-src data:","base-uri 'none'","form-action 'none'","require-trusted-types-for 'script'"],P=(0,p.deflateSync)(JSON.stringify(R),{level:9}).toString("base64");return`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${x.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${O}</title>
<link rel="icon" href="data:,">
<style>${M}</style>
</head>
<body>
<noscript><p class="banner">${D}</p></noscript>
<script id="data" type="application/octet-stream">${P}<\/script>
<script type="module">${E}<\/script>
</body>
</html>
`}function y(f){return(0,$.y)((0,v.A)(`dist/pages/${f}`)).replace(/\r\n?/g,`
`)}function c(f){return`'sha256-${(0,h.createHash)("sha256").update(f).digest("base64")}'`}}),574:((B,m,r)=>{r.r(m),r.d(m,{htmlReport:()=>U});var h=r(1245),u=r(8771),p=r(8849),I=r(4572),$=r(6030),v=r(1129),g=r(7836),y=r(54),c=r(5594);function f(n){const t=[];let e=0;for(const[s,o]of n){e+=s;for(let i=o;i>0;i--)t.push(e++)}return t}function O(n){const t=[];let e=0;for(const s of n)s===e&&s>0?t[t.length-1][1]++:t.push([s-e,1]),e=s+1;return t}function D(n){const{catalog:t,listed:e}=n,s=R(n),o=n.roles.map(a=>E(t,a,s.get(a.role)??[])).sort((a,d)=>d.operations-a.operations||d.providers-a.providers),i=t.names.map(()=>"");for(const a of(0,u.VE)(n.roles.flatMap(({sides:d})=>d)))i[a]=t.names[a];return{tally:(0,c.N4)(n),catalog:(0,c.WP)(e),complete:(0,p.dU)(e),names:i,roles:o,findings:s.get(void 0)??[]}}function R({findings:n,waived:t}){const e=new Map,s=(o,i)=>{const{rule:a,span:d,use:l,message:W,details:L,help:S,roles:A}=o,j=l&&(0,c.vI)(l.pattern.text);for(const K of A.length>0?A:[void 0]){const T=e.get(K)??[];T.push({rule:a,severity:i,place:C(d),pattern:j,message:W,details:L,help:S}),e.set(K,T)}};for(const o of(0,g.md)(n))s(o,o.severity);for(const o of(0,g.md)(t))s(o,"waived");return e}function E(n,{role:t,sides:e},s){const o=(0,u.db)({role:t,sides:e}),i=(0,v.KC)([o.control,o.data]);return{name:(0,c.vI)(t.name),place:C(t.span),variant:t.variant,complete:t.unresolved.length===0,granted:{control:O(o.control),data:O(o.data)},operations:i.length,providers:(0,I.Ou)(n,i).length,sensitive:(0,$.oD)(n,i).length,widest:M(n,e),sides:e.map(a=>x(n,a)),findings:s}}function M(n,t){let e;const s=t.flatMap(({grants:o})=>o).sort((o,i)=>i.effective.length-o.effective.length);for(const o of s){const{diameter:i,witness:a}=P(n,o);i===null||e&&e.diameter<=i||(e={pattern:(0,c.vI)(o.pattern.text),diameter:i,witness:a})}return e}function x(n,t){const{role:e,block:s,plane:o,grants:i,exclusions:a}=t,d=a.length>0?(0,v.KC)(i.map(l=>l.matched)):[];return{plane:o,block:e.blocks.length>1?e.blocks.indexOf(s)+1:void 0,condition:s.condition?.replace(/\s+/g," "),grants:i.map(l=>({pattern:(0,c.vI)(l.pattern.text),operations:l.effective.length,diameter:P(n,l).diameter})),exclusions:a.map(l=>({pattern:(0,c.vI)(l.pattern.text),removed:(0,u.OT)(l)?(0,v.E$)(l.matched,d).length:0}))}}function P(n,{glob:t,effective:e,side:s}){return(0,p.Jp)(n,t,e,s)}function C(n){const{file:t,line:e}=(0,y.x5)(n);return`${t}:${e}`}function U(n){const t=D(n);return(0,h.X)({script:"report",title:"Azure role review \xB7 Overreach",withoutScript:`${t.tally} The rest of this report needs JavaScript.`,data:t})}})};
