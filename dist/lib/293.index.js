"use strict";exports.id=293,exports.ids=[293],exports.modules={776:((D,i,n)=>{n.d(i,{G5:()=>c,Yq:()=>O,rD:()=>_,xn:()=>a});var o=n(8179),l=n(4073),d=n(3549),u=n(1028);function c(t,e,s,r){const f=r.map(E=>`  overreach ${E}`).join(`
`);return t.command(e).description(s).option("--catalog <catalog>","bundled, pinned, latest or a file").addHelpText("after",`
Example${r.length>1?"s":""}:
${f}`)}function O(t,e,s){return new o.c$(t,e).choices(s).default(s[0])}function _(t){if(/^\d{1,15}$/.test(t))return Number(t);throw new o.Di("It must be a whole number.")}async function a(t){return(0,l.ak)(t.catalog??(await(0,d.Z)(process.cwd(),void 0)).catalog,u.N4)}}),6293:((D,i,n)=>{n.r(i),n.d(i,{addRules:()=>a});var o=n(5848),l=n(3254),d=n(6357),u=n(2564),c=n(2071),O=n(776),_=n(1028);function a(s){(0,O.G5)(s,"rules [id]","list the rules, or explain one",["rules wildcard-overreach"]).action(r=>(0,_.Ic)(r===void 0?t():e(r)))}function t(){const s=d.y.map(({id:f,severity:E,summary:M})=>`${f.padEnd(23)}${E.padEnd(9)}${M}`),r=Object.entries(l.N).map(([f,{description:E}])=>`  ${f.padEnd(13)}${E}`);return`${s.join(`
`)}

Rule sets:
${r.join(`
`)}
`}function e(s){const r=d.y.find(E=>E.id===s);if(r)return(0,o.g)(r);const f=(0,u.p)(s,d.y.map(E=>E.id));throw new c.yo(`unknown rule "${s}"; did you mean "${f}"?`)}}),1028:((D,i,n)=>{n.d(i,{Ic:()=>c,MF:()=>_,N4:()=>O});var o=n(4193),l=n(8140),d=n(1670),u=n(639);function c(t,e){e===void 0||e==="-"?(0,u.M)("stdout",t):(0,l.v)(e,t)}function O(t){(0,u.M)("stderr",`note: ${(0,d.g$)(t)}
`)}async function _(){return a()?(await n.e(336).then(n.t.bind(n,7336,23))).default.createColors(!0):o.t}function a(){const{NO_COLOR:t,FORCE_COLOR:e,TERM:s}=process.env;return t?!1:e?e!=="0":(0,u.Z)(1)&&process.stdout.isTTY===!0&&s!=="dumb"}}),4193:((D,i,n)=>{n.d(i,{t:()=>l});const o=d=>d,l={bold:o,dim:o,red:o,yellow:o,blue:o,cyan:o,green:o}}),5848:((D,i,n)=>{n.d(i,{g:()=>l});var o=n(6357);function l({id:_,severity:a,summary:t,explanation:e,example:s}){const r=[`## ${_}`,`${t} Default: **${a}**.`,e];return s&&(s.config&&r.push("With this config:",u("yaml",s.config.trimEnd())),r.push(u("jsonc",`// Flagged
${d(s.bad)}

// Passes
${d(s.good)}`))),`${r.join(`

`)}
`}function d(_){return Object.entries(_).map(([a,t])=>`"${a}": ${JSON.stringify(t).replaceAll('","','", "')}`).join(`,
`)}function u(_,a){return`\`\`\`${_}
${a}
\`\`\``}const c=null;function O(){const a=["| rule | default | fires when |","| --- | --- | --- |",...RULES.map(({id:t,severity:e,summary:s})=>`| [\`${t}\`](#${t}) | ${e} | ${s} |`)].join(`
`);return`${c}

${a}

${RULES.map(l).join(`
`)}`}})};
