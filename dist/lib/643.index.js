"use strict";exports.id=643,exports.ids=[643],exports.modules={8105:((U,p,n)=>{n.d(p,{q:()=>D,u:()=>M});var E=n(7598),$=n.n(E),d=n(4396);function M(f){const r=new Map;return({rule:s,span:_,role:u,placed:a})=>{const g=a?[a.list,a.glob.key]:(0,d.b6)(_).split(/[\r\n]/)[0].trim(),h=D([s,f(_),u?.name,g]);return r.set(h,(r.get(h)??0)+1),`${h}:${r.get(h)}`}}function D(f){return(0,E.createHash)("sha256").update(JSON.stringify(f)).digest("hex").slice(0,32)}}),5848:((U,p,n)=>{n.d(p,{g:()=>$});var E=n(3325);function $({id:r,severity:s,summary:_,explanation:u,example:a}){const g=[`## ${r}`,`${_} Default: **${s}**.`,u];return a&&(a.config&&g.push("With this config:",M("yaml",a.config.trimEnd())),g.push(M("jsonc",`// Flagged
${d(a.bad)}

// Passes
${d(a.good)}`))),`${g.join(`

`)}
`}function d(r){return Object.entries(r).map(([s,_])=>`"${s}": ${JSON.stringify(_).replaceAll('","','", "')}`).join(`,
`)}function M(r,s){return`\`\`\`${r}
${s}
\`\`\``}function D(){const r=RULES.filter(s=>s.standsAlone).map(({id:s})=>`\`${s}\``);return`# Rules

<!-- Written by \`npm run docs\` from src/rules/. -->

One pattern gives one finding: the most severe that is neither off nor waived, and of equals the first in this table. The findings of ${inProse(r,r.length)} are never folded away. [Configuration](config.md) changes severities and waives findings.`}function f(){const s=["| rule | default | fires when |","| --- | --- | --- |",...RULES.map(({id:_,severity:u,summary:a})=>`| [\`${_}\`](#${_}) | ${u} | ${a} |`)].join(`
`);return`${D()}

${s}

${RULES.map($).join(`
`)}`}}),5881:((U,p,n)=>{n.r(p),n.d(p,{sarifReport:()=>x});var E=n(6760),$=n.n(E),d=n(3136),M=n.n(d),D=n(177),f=n(9729),r=n(7836),s=n(3325),_=n(4396),u=n(5697),a=n(8105),g=n(2794),h=n(5848),W=n(7476),L=n(5594);const B=25e3,K=1e3,I={error:"error",warning:"warning",notice:"note"};function x(t){const{findings:e,loadedCatalog:o,job:i}=t,l=N(i.cwd),v=new Set((0,r.md)(e).slice(0,B)),O=(0,a.u)(c=>l(c).uri),P=e.flatMap(c=>{const R={"overreach/v1":O(c)};return v.has(c)?[{...S(c,l),partialFingerprints:R}]:[]}),m=[{level:"note",message:{text:C((0,L.WP)(o))}}];if(v.size<e.length){const c=`Only the ${(0,u.Dx)(v.size)} gravest of ${(0,u.Dx)(e.length)} findings are listed.`;m.push({level:"warning",message:{text:c}})}const A={name:"Overreach",semanticVersion:(0,D.r)(),rules:s.y.map(y)};return(0,g.jsonText)({$schema:"https://json.schemastore.org/sarif-2.1.0.json",version:"2.1.0",runs:[{tool:{driver:A},invocations:[{executionSuccessful:!0,toolExecutionNotifications:m}],columnKind:"utf16CodeUnits",results:P,properties:{catalog:{...o.info,operations:o.size}}}]})}function y(t){const{id:e,summary:o,explanation:i,severity:l}=t;return{id:e,name:e.replace(/(?:^|-)(\w)/g,(v,O)=>O.toUpperCase()),shortDescription:{text:o},fullDescription:{text:(0,L.vI)(i,K)},help:{text:`${o}

${i}`,markdown:(0,h.g)(t)},defaultConfiguration:{level:I[l]},properties:{tags:["security","azure","rbac"]}}}function S(t,e){const{rule:o,severity:i,span:l,details:v=[],fix:O,narrower:P}=t,m=(0,W.F9)(t),c=[[(0,L.Pl)(t),(0,L.Rn)(t)].filter(Boolean).join(", ").replace(/(?<![.?])$/,"."),...v,...m?`Help: ${m}`.split(`
`):[]],R=O?[O,...P?[P]:[]]:[];return P&&!O&&c.push(`${P.description} ${P.patterns.join(", ")}`),{ruleId:o,ruleIndex:s.y.findIndex(({id:j})=>j===o),level:I[i],message:{text:c.map(C).join(`
`)},locations:[{physicalLocation:{artifactLocation:e(l),region:T(l)}}],...R.length>0&&{fixes:R.map(j=>F(j,e))}}}function F({description:t,edit:{span:e,text:o}},i){const l={deletedRegion:T(e),insertedContent:{text:o}};return{description:{text:C(t)},artifactChanges:[{artifactLocation:i(e),replacements:[l]}]}}function T(t){const{line:e,column:o,endLine:i,endColumn:l}=(0,_.x5)(t);return{startLine:e,startColumn:o,endLine:i,endColumn:l}}function C(t){return(0,u.g$)(t).replace(/[\\[\]]/g,"\\$&").replace(/[{}]/g,"$&$&")}function N(t){const e=(0,f._M)(t);return({source:{path:o}})=>{const i=(0,E.resolve)(t,o);return(0,E.isAbsolute)(o)||!(0,f.gR)(e,i)?{uri:(0,d.pathToFileURL)(i).href}:{uri:Buffer.from((0,f.iZ)(e,i)).toString().split("/").map(encodeURIComponent).join("/")}}}})};
