"use strict";exports.id=643,exports.ids=[643,3024],exports.modules={8105:((U,$,n)=>{n.d($,{q:()=>p,u:()=>v});var f=n(7598),j=n.n(f),O=n(4396);function v(h){const a=new Map;return({rule:c,span:E,role:d,placed:i})=>{const P=i?[i.list,i.glob.key]:(0,O.b6)(E).split(/[\r\n]/)[0].trim(),D=p([c,h(E),d?.name,P]);return a.set(D,(a.get(D)??0)+1),`${D}:${a.get(D)}`}}function p(h){return(0,f.createHash)("sha256").update(JSON.stringify(h)).digest("hex").slice(0,32)}}),3903:((U,$,n)=>{n.d($,{CS:()=>h,Iu:()=>P,OF:()=>a,TM:()=>c,XC:()=>E,aY:()=>p,qN:()=>i,tp:()=>d});var f=n(5697);const j=700,O=10,v=/^(?!.*GH-\d)[A-Za-z\d][A-Za-z\d,'-]*$/i;function p(t){const s=(0,f.g$)((0,f.vI)(t))||" ",e="`".repeat(D(s)+1),l=/^`|`$/.test(s)?" ":"";return`${e}${l}${s}${l}${e}`}function h(t){return(0,f.g$)((0,f.vI)(t,j)).replace(/`([^`]+)`([),.;:?]*)(?= |$)|\S+/g,(e,l,M="")=>{if(l)return p(l)+M;const[,W,T,B]=/^([("]*)(.*?)([)",.;:?…]*)$/.exec(e)??["","",e,""];return T===""?p(e):v.test(T)?e:W+p(T)+B})}function a(t,s){const e=s.map(M=>`${M}
`).join(""),l="`".repeat(Math.max(3,D(e)+1));return`${l}${t}
${e}${l}`}function c(t,s){return`<details><summary>${t}</summary>

${s}

</details>`}function E(t,s,e){if(t.length<=O+2)return t.length>0?e(t):"";const l=t.slice(O);return i(e(t.slice(0,O)),c((0,f.hS)(l.length,`more ${s}`),e(l)))}function d(t,s){const e=l=>`| ${l.map(M=>M.replaceAll("|","<U+007C>")).join(" | ")} |`;return[t,t.map(()=>"---"),...s].map(e).join(`
`)}function i(...t){return t.filter(Boolean).join(`

`)}function P(t){return t.charAt(0).toUpperCase()+t.slice(1)}function D(t){return(t.match(/`+/g)??[]).reduce((s,e)=>Math.max(s,e.length),0)}}),5848:((U,$,n)=>{n.d($,{g:()=>O});var f=n(3325),j=n(3903);function O({id:a,severity:c,summary:E,explanation:d,example:i}){const P=[`## ${a}`,`${E} Default: **${c}**.`,d];return i&&(i.config&&P.push("With this config:",(0,j.OF)("yaml",[i.config.trimEnd()])),P.push((0,j.OF)("jsonc",["// Flagged",v(i.bad),"","// Passes",v(i.good)]))),`${P.join(`

`)}
`}function v(a){return Object.entries(a).map(([c,E])=>`"${c}": ${JSON.stringify(E).replaceAll('","','", "')}`).join(`,
`)}function p(){const a=[...STAND_ALONE].map(c=>`\`${c}\``);return`# Rules

<!-- Written by \`npm run docs\` from src/rules/. -->

One pattern gives one finding: the most severe that is neither off nor waived, and of equals the first in this table. The findings of ${inProse(a,a.length)} are never folded away. [Configuration](config.md) changes severities, and [waivers](waivers.md) accept findings.`}function h(){const c=["| rule | default | fires when |","| --- | --- | --- |",...RULES.map(({id:E,severity:d,summary:i})=>`| [\`${E}\`](#${E}) | ${d} | ${i} |`)].join(`
`);return`${p()}

${c}

${RULES.map(O).join(`
`)}`}}),5881:((U,$,n)=>{n.r($),n.d($,{sarifReport:()=>W});var f=n(6760),j=n.n(f),O=n(3136),v=n.n(O),p=n(177),h=n(9729),a=n(7836),c=n(3325),E=n(4396),d=n(5697),i=n(8105),P=n(2794),D=n(5848),t=n(7476),s=n(5594);const e=25e3,l=1e3,M={error:"error",warning:"warning",notice:"note"};function W(o){const{findings:r,loadedCatalog:_,job:u}=o,g=F(u.cwd),R=new Set((0,a.md)(r).slice(0,e)),C=(0,i.u)(m=>g(m).uri),L=r.flatMap(m=>{const A={"overreach/v1":C(m)};return R.has(m)?[{...B(m,g),partialFingerprints:A}]:[]}),I=[{level:"note",message:{text:x((0,s.WP)(_))}}];if(R.size<r.length){const m=`Only the ${(0,d.Dx)(R.size)} gravest of ${(0,d.Dx)(r.length)} findings are listed.`;I.push({level:"warning",message:{text:m}})}const S={name:"Overreach",semanticVersion:(0,p.r)(),rules:c.y.map(T)};return(0,P.jsonText)({$schema:"https://json.schemastore.org/sarif-2.1.0.json",version:"2.1.0",runs:[{tool:{driver:S},invocations:[{executionSuccessful:!0,toolExecutionNotifications:I}],columnKind:"utf16CodeUnits",results:L,properties:{catalog:(0,s.C_)(_)}}]})}function T(o){const{id:r,summary:_,explanation:u,severity:g}=o;return{id:r,name:r.replace(/(?:^|-)(\w)/g,(R,C)=>C.toUpperCase()),shortDescription:{text:_},fullDescription:{text:(0,d.vI)(u,l)},help:{text:`${_}

${u}`,markdown:(0,D.g)(o)},defaultConfiguration:{level:M[g]},properties:{tags:["security","azure","rbac"]}}}function B(o,r){const{rule:_,severity:u,span:g,details:R=[],fix:C,narrower:L}=o,I=(0,t.F9)(o),m=[[(0,s.Pl)(o),(0,s.Rn)(o)].filter(Boolean).join(", ").replace(/(?<![.?])$/,"."),...R,...I?`Help: ${I}`.split(`
`):[]],A=C?[C,...L?[L]:[]]:[];return L&&!C&&m.push(`${L.description} ${L.patterns.join(", ")}`),{ruleId:_,ruleIndex:c.y.findIndex(({id:K})=>K===_),level:M[u],message:{text:m.map(x).join(`
`)},locations:[{physicalLocation:{artifactLocation:r(g),region:y(g)}}],...A.length>0&&{fixes:A.map(K=>N(K,r))}}}function N({description:o,edit:{span:r,text:_}},u){const g={deletedRegion:y(r),insertedContent:{text:_}};return{description:{text:x(o)},artifactChanges:[{artifactLocation:u(r),replacements:[g]}]}}function y(o){const{line:r,column:_,endLine:u,endColumn:g}=(0,E.x5)(o);return{startLine:r,startColumn:_,endLine:u,endColumn:g}}function x(o){return(0,d.g$)(o).replace(/[\\[\]]/g,"\\$&").replace(/[{}]/g,"$&$&")}function F(o){const r=(0,h._M)(o);return({source:{path:_}})=>{const u=(0,f.resolve)(o,_);return(0,f.isAbsolute)(_)||!(0,h.gR)(r,u)?{uri:(0,O.pathToFileURL)(u).href}:{uri:Buffer.from((0,h.iZ)(r,u)).toString().split("/").map(encodeURIComponent).join("/")}}}})};
